package simulator

import (
	"time"
	_ "time/tzdata" // so that tests can load a zone on any machine
)

type zoneName struct {
	id          int
	description string
}

// zoneNames are SharePoint's own numbers and names. Another zone is served with its offsets alone.
var zoneNames = map[string]zoneName{
	"UTC":                 {93, "(UTC) Coordinated Universal Time"},
	"Europe/London":       {2, "(UTC) Dublin, Edinburgh, Lisbon, London"},
	"Europe/Paris":        {3, "(UTC+01:00) Brussels, Copenhagen, Madrid, Paris"},
	"Europe/Berlin":       {4, "(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna"},
	"Europe/Vienna":       {4, "(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna"},
	"America/New_York":    {10, "(UTC-05:00) Eastern Time (US and Canada)"},
	"America/Chicago":     {11, "(UTC-06:00) Central Time (US and Canada)"},
	"America/Los_Angeles": {13, "(UTC-08:00) Pacific Time (US and Canada)"},
	"Pacific/Auckland":    {17, "(UTC+12:00) Auckland, Wellington"},
	"Asia/Tokyo":          {20, "(UTC+09:00) Osaka, Sapporo, Tokyo"},
	"Asia/Kolkata":        {23, "(UTC+05:30) Chennai, Kolkata, Mumbai, New Delhi"},
	"Australia/Sydney":    {76, "(UTC+10:00) Canberra, Melbourne, Sydney"},
}

// bias returns standard time's minutes west of UTC, and what daylight saving adds to that.
func (f *Farm) bias() (standard, daylight int) {
	_, january := time.Date(f.now().Year(), time.January, 1, 0, 0, 0, 0, f.opts.Zone).Zone()
	_, july := time.Date(f.now().Year(), time.July, 1, 0, 0, 0, 0, f.opts.Zone).Zone()
	return -min(january, july) / 60, (min(january, july) - max(january, july)) / 60
}
