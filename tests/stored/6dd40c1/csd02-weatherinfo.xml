<?xml version="1.0" encoding="UTF-8"?>
<WeatherInfo xmlns="urn:oasis:names:tc:emergency:edxl:ct:1.0"><METARReadings><StationID>UNJZ</StationID><ObservationTime>2029-12-08T10:14:53-06:00</ObservationTime><WindSpeedkt>25</WindSpeedkt><VisibilityStatuteMI>4.02</VisibilityStatuteMI><SeaLevelPressuremb>811</SeaLevelPressuremb><WeatherPhenomenaReport><Qualifier>Heavy</Qualifier><Descriptor>Blowing</Descriptor><Precipitation>Ice Crystals</Precipitation><Obscuration>Spray</Obscuration></WeatherPhenomenaReport></METARReadings></WeatherInfo>

