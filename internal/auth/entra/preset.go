package entra

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"satchel/internal/list"
)

// PresetVariable is the environment variable that names another machine-wide settings file.
const PresetVariable = "SATCHEL_MACHINE_SETTINGS"

func presetPath() string {
	if path := os.Getenv(PresetVariable); path != "" {
		return path
	}
	switch runtime.GOOS {
	case "windows":
		return cmp.Or(os.Getenv("ProgramData"), `C:\ProgramData`) + `\Satchel\settings.json`
	case "darwin":
		return "/Library/Application Support/Satchel/settings.json"
	default:
		return "/etc/satchel/settings.json"
	}
}

// Preset reads what an administrator has set for this machine. With no such file, both are empty.
func Preset() (clientID, tenant string, err error) {
	path := presetPath()
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", "", nil
	}
	if err == nil {
		// Windows PowerShell writes UTF-16, or UTF-8 with a byte order mark.
		text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	}
	var settings struct {
		Entra struct{ ClientID, Tenant string }
	}
	if err == nil {
		err = json.Unmarshal(text, &settings)
	}
	if err != nil {
		return "", "", list.Problemf(list.Invalid,
			"The settings in %s could not be read (%v). Ask your administrator to mend that file, or enter a client ID and tenant yourself.", path, err).Because(err)
	}
	return strings.TrimSpace(settings.Entra.ClientID), strings.TrimSpace(settings.Entra.Tenant), nil
}
