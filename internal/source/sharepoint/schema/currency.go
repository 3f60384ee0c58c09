package schema

import (
	"golang.org/x/text/currency"
	"golang.org/x/text/language"
)

// The countries of Windows locale IDs, by which SharePoint names a currency. Those that
// took up the euro after 2007 are left out: an older server means their former currency.
var countries = map[int]string{
	1025: "SA", 1027: "ES", 1028: "TW", 1029: "CZ", 1030: "DK", 1031: "DE", 1032: "GR", 1033: "US", 1034: "ES",
	1035: "FI", 1036: "FR", 1037: "IL", 1038: "HU", 1039: "IS", 1040: "IT", 1041: "JP", 1042: "KR", 1043: "NL", 1044: "NO",
	1045: "PL", 1046: "BR", 1048: "RO", 1049: "RU", 1053: "SE", 1054: "TH", 1055: "TR", 1056: "PK",
	1057: "ID", 1058: "UA", 1060: "SI", 1066: "VN", 1081: "IN", 1086: "MY", 1087: "KZ",
	1089: "KE", 2052: "CN", 2055: "CH", 2057: "GB", 2058: "MX", 2060: "BE", 2064: "CH", 2067: "BE", 2068: "NO", 2070: "PT",
	3073: "EG", 3076: "HK", 3079: "AT", 3081: "AU", 3082: "ES", 3084: "CA", 4100: "SG", 4103: "LU", 4105: "CA", 4108: "CH",
	5129: "NZ", 5132: "LU", 6153: "IE", 7177: "ZA", 9226: "CO", 10250: "PE", 11274: "AR", 13321: "PH", 13322: "CL",
	14337: "AE", 16385: "QA", 16393: "IN", 17417: "MY", 18441: "SG",
}

// currencyOf returns an ISO 4217 code, or "" so that an amount is shown bare and not in the wrong currency.
func currencyOf(locale int) string {
	region, err := language.ParseRegion(countries[locale])
	if err != nil {
		return ""
	}
	if unit, found := currency.FromRegion(region); found {
		return unit.String()
	}
	return ""
}
