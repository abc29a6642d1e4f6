<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>flood-2</identifier>
  <sender>desk@example.org</sender>
  <sent>2031-02-11T06:00:00+11:00</sent>
  <status>Actual</status>
  <msgType>Update</msgType>
  <scope>Public</scope>
  <references>desk@example.org,flood-1,2031-02-10T22:00:00+11:00</references>
  <info>
    <category>Met</category>
    <event>Flood</event>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>FLW</value></eventCode>
    <expires>2031-02-11T18:00:00+11:00</expires>
    <instruction>Move uphill.</instruction>
    <web>https://example.org/flood</web>
    <parameter><valueName>Gauge</valueName><value>7.2</value></parameter>
    <parameter><valueName>Gauge</valueName><value>6.9</value></parameter>
    <resource>
      <resourceDesc>Map</resourceDesc><mimeType>image/png</mimeType><uri>map.png</uri><derefUri>bWFw</derefUri>
    </resource>
    <area>
      <areaDesc>River flats</areaDesc>
      <polygon>-34,151 -34,152 -33,152 -33,151 -34,151</polygon>
      <circle>-35,150 5</circle>
      <geocode><valueName>LGA</valueName><value>17</value></geocode>
      <altitude>10</altitude><ceiling>200</ceiling>
    </area>
  </info>
  <info>
    <language>fr-CA</language>
    <category>Met</category>
    <event>Inondation</event>
    <urgency>Immediate</urgency>
    <severity>Severe</severity>
    <certainty>Observed</certainty>
    <effective>2031-02-11T12:00:00+11:00</effective>
    <expires>2031-02-11T20:00:00+11:00</expires>
    <area><areaDesc>Plaine</areaDesc><circle>-36,149 1.5</circle></area>
  </info>
</alert>
