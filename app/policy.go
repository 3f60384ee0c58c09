//go:build desktop && !dev

package app

import "satchel/internal/shell"

const contentPolicy = shell.ContentPolicy
