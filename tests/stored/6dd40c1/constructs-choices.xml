<choices xmlns="urn:t" xmlns:o="urn:o" xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><a>1</a><b>2</b><a>3</a></choices>
