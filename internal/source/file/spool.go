package file

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"encoding/binary"
	"io"
	"os"

	"satchel/internal/list"
)

const spoolMemory = 16 << 20

// spool keeps bytes for later: in memory while they are few, then in a temporary
// file under a key that is never written down.
type spool struct {
	memory []byte
	file   *os.File
	key    cipher.Block
	writer io.Writer
	size   int64
}

func (s *spool) Write(data []byte) (int, error) {
	s.size += int64(len(data))
	if s.file == nil && s.size <= spoolMemory {
		s.memory = append(s.memory, data...)
		return len(data), nil
	}
	var err error
	if s.file == nil {
		err = s.spill()
	}
	if err == nil {
		_, err = s.writer.Write(data)
	}
	if err != nil {
		return 0, spoolProblem(err)
	}
	return len(data), nil
}

func spoolProblem(err error) error {
	return list.Problemf(list.Storage, "Satchel could not use a temporary file in %s. Free some disk space, then try again.", os.TempDir()).Because(err)
}

func (s *spool) spill() (err error) {
	secret := make([]byte, 32)
	_, _ = rand.Read(secret) // never fails
	if s.key, err = aes.NewCipher(secret); err != nil {
		return err
	}
	if s.file, err = os.CreateTemp("", "satchel-*"); err != nil {
		return err
	}
	_ = os.Remove(s.file.Name()) // where an open file can be removed, not even a crash leaves it behind
	s.writer = cipher.StreamWriter{S: s.keystream(0), W: s.file}
	_, err = s.writer.Write(s.memory)
	s.memory = nil
	return err
}

func (s *spool) keystream(offset int64) cipher.Stream {
	var counter, skipped [aes.BlockSize]byte
	binary.BigEndian.PutUint64(counter[8:], uint64(offset/aes.BlockSize))
	stream := cipher.NewCTR(s.key, counter[:])
	stream.XORKeyStream(skipped[:], skipped[:offset%aes.BlockSize])
	return stream
}

func (s *spool) ReadAt(into []byte, offset int64) (int, error) {
	if s.file == nil {
		return bytes.NewReader(s.memory).ReadAt(into, offset)
	}
	n, err := s.file.ReadAt(into, offset)
	if n > 0 {
		s.keystream(offset).XORKeyStream(into[:n], into[:n])
	}
	return n, err
}

func (s *spool) contents() *io.SectionReader { return io.NewSectionReader(s, 0, s.size) }

func (s *spool) discard() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
	*s = spool{}
}
