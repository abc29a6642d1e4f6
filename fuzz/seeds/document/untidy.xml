<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE Depot [<!ENTITY p "<phone>1</phone>"><!ATTLIST crate sku CDATA "3">]>
<Depot xmlns="urn:depot" ID="a" w="1">&p;<opened>2026-01-01T00:00:00</opened>text<Name>A</Name><odd/>
<crate><n xmlns="">1</n><n xmlns="">x</n></crate><uses>3</uses><from>1</from><!-- c --><?p i?></Depot>
