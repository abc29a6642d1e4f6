<notice xmlns="urn:notice" lang="fr">
  <sender>Préfecture</sender>
  <sent>2026-03-01T08:00:00+00:00</sent>
  <status>Actual</status>
  <scope>Public</scope>
  <area id="north">
    <name>North</name>
    <radius>2.5</radius>
    <people>300</people>
  </area>
  <area id="quay" within="north">
    <name>Quay</name>
    <geocode>Q1</geocode>
  </area>
  <shelter>Quay</shelter>
</notice>
