package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

const checksumsFile = "SHA256SUMS"

func emptyFolder(dir string) error {
	return errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o755))
}

func writeFile(name string, content []byte) error {
	return errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, content, 0o644))
}

// packedFile is a file as a package holds it.
type packedFile struct {
	name string // with slashes, from the top of the folder
	info fs.FileInfo
}

// mode does not depend on the umask of whoever builds.
func (f packedFile) mode() int64 {
	if f.info.Mode()&0o100 != 0 {
		return 0o755
	}
	return 0o644
}

func filesIn(dir string) (files []packedFile, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		files = append(files, packedFile{name, info})
		return err
	})
	return files, err
}

func readEach(dir string, use func(file packedFile, content []byte) error) error {
	files, err := filesIn(dir)
	if err != nil {
		return err
	}
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(dir, file.name))
		if err != nil {
			return err
		}
		if err := use(file, content); err != nil {
			return err
		}
	}
	return nil
}

// writeTar archives dir as the folder top.
func writeTar(name, dir, top string) error {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	err := readEach(dir, func(file packedFile, content []byte) error {
		header := &tar.Header{Name: path.Join(top, file.name), Mode: file.mode(), Size: int64(len(content)), ModTime: file.info.ModTime()}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		_, err := archive.Write(content)
		return err
	})
	if err := errors.Join(err, archive.Close(), compressor.Close()); err != nil {
		return err
	}
	return writeFile(name, packed.Bytes())
}

// writeZip has no top folder, since Explorer makes one when it extracts.
func writeZip(name, dir string) error {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close()); err != nil {
		return err
	}
	return writeFile(name, packed.Bytes())
}

// writeChecksums lists the folder's files in the form that `sha256sum --check` reads.
func writeChecksums(dir string) error {
	var sums []byte
	err := readEach(dir, func(file packedFile, content []byte) error {
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), file.name)
		return nil
	})
	if err != nil {
		return err
	}
	return writeFile(filepath.Join(dir, checksumsFile), sums)
}
