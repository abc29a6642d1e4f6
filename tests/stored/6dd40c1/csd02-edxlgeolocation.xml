<?xml version="1.0" encoding="UTF-8"?>
<EDXLGeoLocation xmlns="urn:oasis:names:tc:emergency:edxl:gsf:1.0" xmlns:gml="http://www.opengis.net/gml/3.2"><gml:CircleByCenterPoint numDerivativesAtStart="85" interpolation="circularArcCenterPointWithRadius" numArc="1"><gml:pos srsName="https://example.org/delta" srsDimension="74" uomLabels="river-25 valley-97">24.74 68.19</gml:pos><gml:radius uom="RSZLJRPG">46.62</gml:radius></gml:CircleByCenterPoint></EDXLGeoLocation>

