<?xml version="1.0" encoding="UTF-8"?>
<extension xmlns="urn:oasis:names:tc:emergency:edxl:extension:1.0"><community>https://example.org/cedar</community><id>https://example.org/tower</id><parameter><nameURI xPath="Summit island valley">https://example.org/delta</nameURI><value uom="Summit island tower">Quarry cedar</value></parameter></extension>

