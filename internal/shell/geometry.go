package shell

import (
	"encoding/json"
	"os"
	"path/filepath"
)

// The smallest window in which the page is usable.
const (
	MinWidth  = 860
	MinHeight = 540
)

const (
	geometryFile = "window.json"
	maxSide      = 16384 // beyond this a toolkit cannot allocate the window
)

// Geometry is what the window remembers between runs. The size is the one it has when not maximised.
type Geometry struct {
	Width     int  `json:"width"`
	Height    int  `json:"height"`
	Maximised bool `json:"maximised"`
}

var defaultGeometry = Geometry{Width: 1280, Height: 800}

// LoadGeometry returns the remembered geometry, or the default if it is missing or damaged.
func LoadGeometry(dataDir string) Geometry {
	var saved Geometry
	text, err := os.ReadFile(filepath.Join(dataDir, geometryFile))
	if err != nil || json.Unmarshal(text, &saved) != nil {
		return defaultGeometry
	}
	if min(saved.Width, saved.Height) <= 0 || max(saved.Width, saved.Height) > maxSide {
		return defaultGeometry
	}
	return saved.resized(saved.Width, saved.Height)
}

// Save remembers the geometry. A torn write costs only the size, so it need not be atomic.
func (g Geometry) Save(dataDir string) error {
	text, err := json.Marshal(g)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dataDir, geometryFile), text, 0o600)
}

// Within shrinks a window that is too big for the screen, as after leaving a desk monitor behind.
func (g Geometry) Within(screenWidth, screenHeight int) Geometry {
	fit := func(side, screen int) int {
		if screen <= 0 || side <= screen {
			return side
		}
		return screen * 9 / 10 // leaves room for a title bar and a task bar
	}
	return g.resized(fit(g.Width, screenWidth), fit(g.Height, screenHeight))
}

func (g Geometry) resized(width, height int) Geometry {
	g.Width, g.Height = max(width, MinWidth), max(height, MinHeight)
	return g
}
