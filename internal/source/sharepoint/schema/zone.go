package schema

import (
	"time"
	_ "time/tzdata" // Windows has no zone database of its own
)

// Zone is a site's time zone. It unmarshals from REST's RegionalSettings/TimeZone. The zero value is UTC.
type Zone struct {
	// ID is SharePoint's own number for the zone, or 0 if the server does not tell.
	ID          int `json:"Id"`
	Information struct {
		// UTC is the local time plus Bias minutes, and plus DaylightBias in summer.
		Bias, StandardBias, DaylightBias int
	}
}

// ZoneWestBy is the zone of a SOAP server, which tells only the minutes west of UTC in winter.
func ZoneWestBy(minutes int) Zone {
	var zone Zone
	zone.Information.Bias, zone.Information.DaylightBias = minutes, -60
	return zone
}

// SharePoint's numbers for the zones that have, or lately had, daylight saving.
var zoneNames = map[int]string{
	2: "Europe/London", 3: "Europe/Paris", 4: "Europe/Berlin", 5: "Europe/Bucharest", 6: "Europe/Budapest", 8: "America/Sao_Paulo",
	9: "America/Halifax", 10: "America/New_York", 11: "America/Chicago", 12: "America/Denver", 13: "America/Los_Angeles",
	14: "America/Anchorage", 17: "Pacific/Auckland", 19: "Australia/Adelaide", 25: "Asia/Tehran", 27: "Asia/Jerusalem",
	28: "America/St_Johns", 29: "Atlantic/Azores", 34: "America/Indiana/Indianapolis", 37: "America/Mexico_City",
	42: "Australia/Hobart", 49: "Africa/Cairo", 51: "Europe/Moscow", 57: "Europe/Warsaw", 59: "Europe/Helsinki",
	65: "America/Santiago", 76: "Australia/Sydney", 78: "America/Tijuana", 80: "Asia/Beirut",
}

// clock tells the site's local time.
type clock struct {
	location *time.Location
	// summer is how far daylight saving may move the clock, where its dates are unknown.
	summer time.Duration
}

func (z Zone) clock() clock {
	east := -60 * (z.Information.Bias + z.Information.StandardBias)
	if name, known := zoneNames[z.ID]; known {
		// The server's own offset outranks the table.
		if location, err := time.LoadLocation(name); err == nil && winterOffset(location) == east {
			return clock{location: location}
		}
	}
	return clock{location: time.FixedZone("", east), summer: -time.Duration(z.Information.DaylightBias) * time.Minute}
}

func winterOffset(location *time.Location) int {
	year := time.Now().Year()
	_, january := time.Date(year, time.January, 1, 0, 0, 0, 0, location).Zone()
	_, july := time.Date(year, time.July, 1, 0, 0, 0, 0, location).Zone()
	return min(january, july)
}

// day returns a moment's date at the site. A date is stored as local midnight,
// so one that is midnight by summer time was entered in summer.
func (c clock) day(moment time.Time) string {
	local := moment.In(c.location)
	if hour, minute, second := local.Add(c.summer).Clock(); hour+minute+second == 0 {
		local = local.Add(c.summer)
	}
	return local.Format(time.DateOnly)
}
