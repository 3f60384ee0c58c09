package simulator

import (
	"encoding/xml"
	"testing"
)

func callSOAP(t *testing.T, f *Farm, service, action, args string) reply {
	return ask(t, f, "POST", site+"/_vti_bin/"+service+".asmx",
		envelopeStart+"<"+action+` xmlns="`+soapNamespace+`">`+args+"</"+action+">"+envelopeEnd,
		"Content-Type", soapType, "SOAPAction", soapNamespace+action)
}

func changesOfParts(t *testing.T, f *Farm, args string) reply {
	return callSOAP(t, f, "Lists", "GetListItemChangesSinceToken", "<listName>Parts</listName>"+args)
}

func TestSOAPDescribes(t *testing.T) {
	f, _ := sample(Options{Version: SP2010, LookupLimit: 12}, 1)
	for _, r := range []reply{
		callSOAP(t, f, "Webs", "WebUrlFromPageUrl", "<pageUrl>"+site+"/eu/default.aspx</pageUrl>").is(200, site+"/eu<"),
		callSOAP(t, f, "Lists", "GetListCollection", "").is(200, `Title="Parts"`, `RootFolder=""`),
		callSOAP(t, f, "Lists", "GetList", "<listName>Parts</listName>").is(200, `Format="DateOnly"`, "<TimeZone>0<"),
		callSOAP(t, f, "Lists", "GetList", "<listName>Gone</listName>").is(500, "0x82000006"),
		callSOAP(t, f, "Views", "GetViewCollection", "<listName>Parts</listName>").is(200, "In stock"),
		changesOfParts(t, f, "").is(200, `2;#Ada Ray,#ACME\Ada Ray,#ada@acme.example`, `ows_Colours=';#Red;#'`, `1;#sites/ops/Lists/Parts/1_.000`),
	} {
		if err := xml.Unmarshal(r.Body.Bytes(), new(node)); err != nil {
			t.Error(err)
		}
	}
}

func TestSOAPRows(t *testing.T) {
	for _, v := range []Version{SP2007, SP2010} {
		f, s := sample(Options{Version: v, Threshold: 10, LookupLimit: 12}, 20)
		old := v == SP2007
		s.Parts.Update(1, Values{"Title": "a\vb"})
		changesOfParts(t, f, "<rowLimit>11</rowLimit>").is(choose(old, 200, 500))
		changesOfParts(t, f, "<rowLimit>1</rowLimit><changeToken/>").is(choose(old, 500, 200))
		changesOfParts(t, f, "<rowLimit>2</rowLimit><queryOptions><QueryOptions/></queryOptions>").
			is(200, "a&#11;b", "ows_Checked='2026-03-09 14:05:00'", "Paged=TRUE&amp;p_ID=2")
		callSOAP(t, f, "Lists", "GetListItems", `<listName>Parts</listName><rowLimit>5</rowLimit><query><Query><Where>`+
			`<In><FieldRef Name="ID"/><Values><Value>3</Value><Value>9</Value></Values></In></Where></Query></query>`).
			is(choose(old, 500, 200)).has(choose(old, 0, 2), "<z:row")
	}
}

func TestSOAPDelta(t *testing.T) {
	f, s := sample(Options{Version: SP2010, LookupLimit: 12}, 50)
	token := s.Parts.currentToken()
	delta := func() reply {
		r := changesOfParts(t, f, "<changeToken>"+token+"</changeToken>")
		token = r.between(`LastChangeToken="`, `"`)
		return r
	}
	for id := 1; id <= 45; id++ {
		s.Parts.Update(id, nil)
	}
	s.Parts.Delete(50)
	delta().is(200, `MoreChanges="TRUE"`).has(40, "<z:row")
	delta().is(200, `ChangeType="Delete"`).has(5, "<z:row").has(0, "MoreChanges")
	s.Parts.Restore(50)
	delta().is(200, `ChangeType="Restore"`).has(1, "<z:row")
	s.Parts.RemoveField("Qty")
	delta().is(200, "<List ").has(50, "<z:row").has(0, "ows_Qty")
	s.Parts.ExpireTokens()
	delta().is(200, "InvalidToken")
}

func TestSOAPLookupLimit(t *testing.T) {
	f, _ := sample(Options{Version: SP2010}, 1)
	changesOfParts(t, f, "").is(500, "0x80070093")
	changesOfParts(t, f, `<viewFields><ViewFields><FieldRef Name="Owner"/></ViewFields></viewFields>`).is(200, "ows_Owner")
	wantViolations(t, f, 1)
}
