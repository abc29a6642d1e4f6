<?xml version="1.0" encoding="UTF-8"?>
<EDXLGeoLocation xmlns="urn:oasis:names:tc:emergency:edxl:gsf:1.0" xmlns:gml="http://www.opengis.net/gml/3.2"><gml:circleByCenterPoint NumDerivativesAtStart="85" Interpolation="circularArcCenterPointWithRadius" NumArc="1"><gml:pos SrsName="https://example.org/delta" SrsDimension="74" UomLabels="river-25 valley-97">24.74 68.19</gml:pos><gml:radius Uom="RSZLJRPG">46.62</gml:radius></gml:circleByCenterPoint></EDXLGeoLocation>

