<all xmlns="urn:t" xmlns:o="urn:o" xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><b>2</b><a>1</a></all>
