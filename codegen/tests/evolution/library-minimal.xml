<?xml version="1.0" encoding="UTF-8"?>
<t:library xmlns:t="urn:t" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="2">
  <opened>2027-02-19T03:51:17-08:00</opened>
  <t:book id="tower-61" code="AMB-0093">
    <title>Bridge lake cedar</title>
  </t:book>
  <keeper xsi:type="t:Clerk" desk="84"/>
</t:library>
