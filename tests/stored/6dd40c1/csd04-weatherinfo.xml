<?xml version="1.0" encoding="UTF-8"?>
<weatherInfo xmlns="urn:oasis:names:tc:emergency:edxl:ct:1.0"><METARReadings><stationID>UNJZ</stationID><observationTime>2029-12-08T10:14:53-06:00</observationTime><windSpeedkt>25</windSpeedkt><visibilityStatuteMI>4.02</visibilityStatuteMI><seaLevelPressuremb>811</seaLevelPressuremb><weatherPhenomenaReport><qualifier>Heavy</qualifier><descriptor>Blowing</descriptor><precipitation>Ice Crystals</precipitation><obscuration>Spray</obscuration></weatherPhenomenaReport></METARReadings></weatherInfo>

