//go:build !windows

package auth

import (
	"satchel/internal/fetch"
	"satchel/internal/list"
)

func singleSignOnLayer(*gate) (fetch.Layer, error) {
	return nil, list.Problemf(list.Invalid, "Single sign-on works only on Windows. Sign in with your Windows user name and password (NTLM) instead.")
}
