package simulator

import (
	"fmt"
	"slices"
	"strconv"
	"time"
)

// Sample is a ready-made site at /sites/ops.
type Sample struct {
	Site, Subsite *Web  // "Operations", and "Europe" at /sites/ops/eu
	Parts         *List // every column type that the version has
	Suppliers     *List // the target of the lookups in Parts
	Documents     *List // a library with a folder
	Offices       *List // in the subsite
	Hidden        *List // "Workflow History"
	Excluded      *List // "Salaries", marked ExcludeFromOfflineClient
}

// AddSample adds the sample site, with the given number of items in Parts. It is the same on every run.
func (f *Farm) AddSample(items int) Sample {
	s := Sample{Site: f.AddWeb("/sites/ops", "Operations"), Subsite: f.AddWeb("/sites/ops/eu", "Europe")}
	titled := func(w *Web, title string, rows ...string) *List {
		l := w.AddList(title)
		for _, row := range rows {
			l.Add(Values{"Title": row})
		}
		return l
	}
	s.Suppliers = titled(s.Site, "Suppliers", "Alder & Sons", "Brück GmbH", "O'Neill Tools", "Delta Metals")
	s.Offices = titled(s.Subsite, "Offices", "Vienna", "Lisbon", "Oslo")
	s.Hidden = titled(s.Site, "Workflow History", "Started")
	s.Hidden.SetHidden(true)
	s.Excluded = titled(s.Site, "Salaries", "Grade A", "Grade B")
	s.Excluded.SetExcludeFromOfflineClient(true)
	s.Documents = s.Site.AddLibrary("Shared Documents")
	s.Documents.AddFile(0, "Handbook.txt", []byte("Wear gloves.\n"), Values{"Title": "Handbook"})
	s.Documents.AddFile(s.Documents.AddFolder(0, "Plans"), "Floor 1.txt", []byte("Stores on the left.\n"), nil)

	assets := s.Site.AddLibrary("SiteAssets")
	assets.SetHidden(true)
	for n := range SamplePictures {
		assets.AddFile(0, samplePictureName(n), SamplePicture(n), nil)
	}

	people := []int{f.AddUser("Ada Ray", "ada@acme.example"), f.AddUser("Lin, Bo", "bo@acme.example"), f.AddUser("Buyers", "")}
	fields := slices.DeleteFunc(sampleFields(s.Suppliers), func(field Field) bool { return !f.opts.Version.Has(field.Type) })
	s.Parts = s.Site.AddList("Parts", fields...)
	for n := range items {
		all := f.samplePart(n, people)
		values := Values{"Title": all["Title"]}
		for i, field := range fields {
			if n == 0 || (n+i)%11 != 0 { // leave some cells empty
				values[field.Name] = all[field.Name]
			}
		}
		s.Parts.Add(values)
	}
	if items > 0 {
		s.Parts.Attach(1, "plan.txt", []byte("Tighten by hand.\n"))
	}
	if items > 1 {
		s.Parts.Attach(2, "drawing.png", SamplePicture(1))
	}
	s.Parts.AddView(View{
		Title: "In stock", Fields: []string{"LinkTitle", "Qty", "Due"},
		Query: `<OrderBy><FieldRef Name="Due" Ascending="FALSE" /></OrderBy><Where><Gt><FieldRef Name="Qty" /><Value Type="Number">0</Value></Gt></Where>`,
	})
	return s
}

var (
	sampleStates  = []string{"New", "Ordered", "In stock", "Retired"}
	sampleColours = []string{"Red", "Blue", "Green"}
	sampleTerms   = []string{"Steel", "Brass", "Nylon"}
	sampleNames   = []string{"Bolt", "Nut", "Washer", "Bracket", "Hinge"}
)

func sampleFields(suppliers *List) []Field {
	return []Field{
		{Name: "Status", Type: Choice, Choices: sampleStates},
		{Name: "Qty", Title: "Quantity", Type: Number},
		{Name: "Unit_x0020_Price", Title: "Unit Price", Type: Currency, CurrencyLocale: 1031},
		{Name: "Discount", Type: Number, Percent: true},
		{Name: "Owner", Type: User},
		{Name: "Supplier", Type: Lookup, Target: suppliers},
		{Name: "Due", Type: DateTime, DateOnly: true},
		{Name: "Checked", Type: DateTime},
		{Name: "Approved", Type: Boolean},
		{Name: "Colours", Type: MultiChoice, Choices: sampleColours},
		{Name: "Crew", Type: UserMulti},
		{Name: "Alternatives", Type: LookupMulti, Target: suppliers},
		{Name: "Spec", Type: URL},
		{Name: "Notes", Type: Note},
		{Name: "Details", Type: Note, RichText: true},
		{Name: "_x00da_sek", Title: "Úsek", Type: Text},
		{Name: "Total", Type: Calculated, Output: Number},
		{Name: "Material", Type: Taxonomy},
		{Name: "Finishes", Type: TaxonomyMulti},
		{Name: "Position", Type: Geolocation},
		{Name: "Depot", Type: Location},
		{Name: "Photo", Type: Thumbnail},
	}
}

func (f *Farm) samplePart(n int, people []int) Values {
	number := strconv.Itoa(n + 1)
	qty, price, at := n*37%500, float64(n*13%9000+100)/100, Point{48.2, 16.4}
	return Values{
		"Title": sampleNames[n%5] + " " + number, "Status": sampleStates[n%4], "Qty": qty, "Unit_x0020_Price": price,
		"Discount": float64(n%20) / 100, "Owner": people[n%3], "Supplier": n%4 + 1,
		"Due":      time.Date(2026, 3, 9+n%365, 0, 0, 0, 0, f.opts.Zone),
		"Checked":  time.Date(2026, 3, 9, 14, 5+n, 0, 0, time.UTC),
		"Approved": n%2 == 0, "Colours": sampleColours[:n%3+1], "Crew": people[n%3:], "Alternatives": []int{n%2 + 1, n%2 + 3},
		"Spec":       Link{"https://acme.example/specs/" + number, "Spec " + number},
		"Notes":      "Batch " + number + "\nKeep dry",
		"Details":    fmt.Sprintf(`<div class="ExternalClass9F"><p>Fits <strong>M%d</strong> &amp; up</p></div>`, n%12+3),
		"_x00da_sek": "Hall " + strconv.Itoa(n%7+1), "Total": float64(qty*(n*13%9000+100)) / 100,
		"Material": sampleTerms[n%3], "Finishes": sampleTerms[n%3:], "Position": at,
		"Depot": Place{"Main depot", "Ring 1", "Vienna", at},
		"Photo": Image{samplePictureName(n), "/sites/ops/SiteAssets/" + samplePictureName(n)},
	}
}
