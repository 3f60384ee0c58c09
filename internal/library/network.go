package library

import (
	"errors"
	"strings"

	"satchel/internal/fetch"
)

// Network is how sources are reached. What is empty is left to the system.
type Network = fetch.Network

// Network returns the settings in force.
func (l *Library) Network() Network {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.network
}

// SetNetwork checks and saves both settings, or neither.
func (l *Library) SetNetwork(wanted Network) (Network, error) {
	wanted = Network{Proxy: strings.TrimSpace(wanted.Proxy), CAFile: strings.TrimSpace(wanted.CAFile)}
	l.mu.Lock()
	defer l.mu.Unlock()
	before := l.network
	if err := l.pool.SetNetwork(wanted); err != nil {
		return Network{}, err
	}
	l.network = wanted
	if err := l.saveSettings(l.entries); err != nil {
		l.network = before
		return Network{}, errors.Join(err, applyNetwork(l.pool, before))
	}
	return wanted, nil
}

// applyNetwork does without a CA file that has gone, which trusts less and never more.
func applyNetwork(pool *fetch.Pool, saved Network) error {
	if pool.SetNetwork(saved) == nil {
		return nil
	}
	return pool.SetNetwork(fetch.Network{Proxy: saved.Proxy})
}
