<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE name [<!ENTITY town "Orléans">]>
<name xmlns="urn:t">à &town;<![CDATA[ <nord>]]></name>
