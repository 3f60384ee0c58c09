package protocols

import "satchel/internal/source/file"

// IsLocal reports whether an address names a file on this computer or a network share.
func IsLocal(address string) bool { return file.IsLocal(address) }
