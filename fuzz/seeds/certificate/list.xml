<?xml version="1.0" encoding="utf-8"?>
<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si">
<dcc:measurementResults><dcc:measurementResult><dcc:results><dcc:result><dcc:data><dcc:list>
<dcc:quantity refType="basic_referenceValue"><si:hybrid><si:realListXMLList><si:valueXMLList>20.01 30</si:valueXMLList><si:unitXMLList>\degreecelsius</si:unitXMLList></si:realListXMLList></si:hybrid></dcc:quantity>
<dcc:quantity><dcc:name><dcc:content lang="en">Error</dcc:content></dcc:name><si:realListXMLList><si:valueXMLList>7 -8</si:valueXMLList><si:unitXMLList>\milli\kelvin\tothe{1}</si:unitXMLList>
<si:expandedUncXMLList><si:uncertaintyXMLList>6</si:uncertaintyXMLList><si:coverageFactorXMLList>2</si:coverageFactorXMLList></si:expandedUncXMLList></si:realListXMLList></dcc:quantity>
<dcc:quantity><dcc:name><dcc:content>Error</dcc:content></dcc:name><si:realList><si:listUnit>\kelvin</si:listUnit><si:real><si:value>1</si:value><si:standardMU><si:valueStandardMU>1</si:valueStandardMU></si:standardMU></si:real></si:realList></dcc:quantity>
</dcc:list></dcc:data></dcc:result></dcc:results></dcc:measurementResult></dcc:measurementResults>
</dcc:digitalCalibrationCertificate>
