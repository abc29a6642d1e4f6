<clash xmlns="urn:t" xmlns:o="urn:o" xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" id="1" o:id="2"><name>n</name><o:name>3</o:name><id>4</id></clash>
