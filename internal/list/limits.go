package list

// What a source may send. Each is far above real use, and there so that a broken
// or hostile source is refused quickly instead of filling the memory or the disk.
const (
	MaxDepth     = 200
	MaxColumns   = 4000
	MaxCellBytes = 64 << 20
	// Compressed data may unpack to MaxUnpackRatio times its size, or to
	// UnpackAllowance if that is more, and never to more than MaxUnpackedBytes.
	MaxUnpackRatio   = 500
	UnpackAllowance  = 256 << 20
	MaxUnpackedBytes = 64 << 30
)
