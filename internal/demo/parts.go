package demo

import (
	"math/rand/v2"
	"strconv"
	"time"
)

// None of these words needs escaping in JSON. Repeats make a word more common.
var (
	machines = []string{
		"Pump", "Vacuum pump", "Dosing pump", "Sump pump", "Compressor", "Conveyor", "Gearbox", "Boiler", "Chiller", "Mixer",
		"Hoist", "Turbine", "Fan", "Press", "Forklift", "Generator", "Burner", "Centrifuge", "Lathe", "Crane",
	}
	pieces = []string{
		"seal kit", "casing gasket", "bearing", "drive belt", "base plate", "shaft", "coupling", "filter", "relief valve",
		"O-ring set", "sensor", "bracket", "hose", "bushing", "control board", "cover", "spring", "flange",
	}
	sizes    = []string{"", "", "", "", " 8 mm", " 25 mm", " 60 mm", " 140 mm", " type 2", " type 10", ", stainless", ", heavy duty"}
	statuses = []string{"Open", "Shipped", "Closed", "Open", "Shipped", "Blocked", "Open", "Shipped", "Closed"}
	depots   = []string{"Leeds", "Leeds", "Leeds", "Graz", "Graz", "Porto", "Porto", "Lyon", "Malmö", "Kraków"}
	tags     = []string{"hydraulic", "electrical", "wear part", "imported", "fragile", "warranty", "refurbished", "oversize"}
	notes    = []string{
		"Waiting for the revised drawing. Do not fit the old lip seal.",
		"Ships from Zürich on Tuesdays.",
		"Pièce d'origine, livrée sans écrous.",
		"Store below 25 °C and away from sunlight.",
		"Größe vor dem Einbau prüfen.",
		"Replaces the cast version; the bolt pattern is the same.",
		"Inspeção feita em São João da Madeira.",
		"Count again at the next stocktake.",
		"Second source approved in Łódź.",
		"Order in pairs: left and right wear together.",
	}
)

const day = 24 * time.Hour

// dice gives the same throws for the same seed and row.
type dice struct{ rand.PCG }

func (d *dice) below(n int) int { return int(d.Uint64()>>33) % n }

func (d *dice) pick(words []string) string { return words[d.below(len(words))] }

func (m moment) appendPart(out []byte, id int) []byte {
	var d dice
	d.Seed(m.Seed, uint64(id)*0x9e3779b97f4a7c15)
	edits, tick := m.history(id)
	epoch := m.Epoch.UTC()
	updated := epoch.Add(-time.Duration(d.below(365*24*60*60)) * time.Second)
	if tick > 0 {
		updated = epoch.Add(time.Duration(tick) * Tick)
	}

	out = appendNumber(out, `{"ID":`, id)
	out = appendAll(out, `,"Title":"`, d.pick(machines), " ", d.pick(pieces), d.pick(sizes))
	out = appendAll(out, `","Status":"`, statuses[(d.below(len(statuses))+edits)%len(statuses)])
	out = appendAll(out, `","Depot":"`, d.pick(depots))
	out = appendNumber(out, `","Price":`, 2+d.below(100)*d.below(100)*d.below(100)/100)
	out = appendDigits(append(out, '.'), d.below(100), 100)
	out = appendNumber(out, `,"Stock":`, (d.below(500)+edits*37)%500)
	if d.below(10) == 0 {
		out = append(out, `,"Due":null`...)
	} else {
		due := epoch.Add(time.Duration(d.below(210)-30) * day)
		// RFC 3339 has a fast path that the date-only layout lacks.
		out = due.AppendFormat(append(out, `,"Due":"`...), time.RFC3339)
		out = append(out[:len(out)-len("T00:00:00Z")], '"')
	}
	out = strconv.AppendBool(append(out, `,"Urgent":`...), d.below(8) == 0)
	out = appendDigits(append(out, `,"Code":"`...), d.below(200_000), 1_000_000)
	out = append(out, `","Tags":[`...)
	first := d.below(len(tags))
	for i := range d.below(4) {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendAll(out, `"`, tags[(first+3*i)%len(tags)], `"`)
	}
	out = updated.AppendFormat(append(out, `],"Updated":"`...), time.RFC3339)
	if d.below(3) == 0 {
		return append(out, `","Notes":null}`...)
	}
	return appendAll(out, `","Notes":"`, d.pick(notes), `"}`)
}

func appendAll(out []byte, texts ...string) []byte {
	for _, text := range texts {
		out = append(out, text...)
	}
	return out
}

func appendNumber(out []byte, before string, number int) []byte {
	return strconv.AppendInt(append(out, before...), int64(number), 10)
}

// appendDigits pads a number with zeros to the width of the numbers below limit, a power of ten.
func appendDigits(out []byte, number, limit int) []byte {
	for place := limit / 10; place > 0; place /= 10 {
		out = append(out, "0123456789"[number/place%10])
	}
	return out
}
