<note xmlns="urn:depot">a<b>b</b><data>QUJD</data></note>
