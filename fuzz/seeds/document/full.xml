<depot xmlns="urn:depot" xmlns:x="urn:x" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" id="a" v="01" x:y="x:z">
<name>Nord</name><opened i:nil="true"/><band/><khz>7.10</khz>
<crate sku="1" at="a" i:type="Cold"><kind>x:k</kind><n xmlns="">true</n><keep>P1DT2H</keep></crate>
<box sku="2" i:nil="1"/><from>08:00:00Z</from><uses>2</uses><from>24:00:00</from>
<note>a<b>&#13;b</b><br/><![CDATA[<]]><data days="2024-02-29 2026-01-01Z">QQ==</data></note>
<size><h>2</h><w>1</w></size><extra a="1">t<x:e/></extra><depot><name>É</name></depot><x:sig x:a="b">x:c<note/></x:sig>
</depot>
