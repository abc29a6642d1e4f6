<?xml version="1.0" encoding="UTF-8"?>
<edxlDistribution xmlns="urn:oasis:names:tc:emergency:EDXL:DE:2.0"
    xmlns:ct="urn:oasis:names:tc:emergency:edxl:ct:1.0"
    xmlns:ext="urn:oasis:names:tc:emergency:edxl:extension:1.0"
    xmlns:gsf="urn:oasis:names:tc:emergency:edxl:gsf:1.0"
    xmlns:gml="http://www.opengis.net/gml/3.2"
    xmlns:xlink="http://www.w3.org/1999/xlink" xlink:type="extended">
  <distributionID>river-2031-014</distributionID>
  <senderID>duty.desk@example.org</senderID>
  <dateTimeSent>2031-02-11T06:55:00-08:00</dateTimeSent>
  <dateTimeExpires>2031-02-11T18:00:00-08:00</dateTimeExpires>
  <distributionStatus>Exercise</distributionStatus>
  <distributionKind>Report</distributionKind>
  <ext:extension>
    <ext:community>urn:example:river-district</ext:community>
    <ext:id>urn:example:gauges</ext:id>
    <ext:parameter>
      <ext:nameURI>urn:example:gauges:stage</ext:nameURI>
      <ext:value>7.2</ext:value>
    </ext:parameter>
  </ext:extension>
  <descriptor xlink:type="resource" xlink:label="routing">
    <keyword>
      <ct:ValueListURI>urn:example:hazards</ct:ValueListURI>
      <ct:Value>Flood</ct:Value>
    </keyword>
    <targetAreas>
      <areaKind>DistributionTargetArea</areaKind>
      <areaGrouping>Union</areaGrouping>
      <targetArea>
        <gsf:EDXLGeoLocation>
          <gml:Point gml:id="bridge" srsName="urn:ogc:def:crs:EPSG::4326">
            <gml:pos>44.057 -123.083</gml:pos>
          </gml:Point>
        </gsf:EDXLGeoLocation>
      </targetArea>
    </targetAreas>
    <link xlink:type="arc" xlink:from="routing" xlink:to="warning"/>
  </descriptor>
  <content xlink:type="resource">
    <contentObject xlink:type="resource" xlink:label="warning">
      <contentXML>
        <embeddedXMLContent>
          <alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
            <identifier>bridge-closed-3</identifier>
            <sender>duty.desk@example.org</sender>
            <sent>2031-02-11T06:50:00-08:00</sent>
            <status>Exercise</status>
            <msgType>Alert</msgType>
            <scope>Public</scope>
          </alert>
        </embeddedXMLContent>
      </contentXML>
    </contentObject>
  </content>
</edxlDistribution>
