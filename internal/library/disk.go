package library

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"satchel/internal/list"
)

// replaceFile leaves either the old content or the new at path, whenever the power fails.
func replaceFile(path string, content []byte) error {
	temporary := path + ".new"
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	if runtime.GOOS == "windows" {
		return nil // Windows cannot flush a folder.
	}
	folder, err := os.Open(filepath.Dir(path))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

// pathsStarting lists what a folder holds under names with this prefix.
func pathsStarting(dir, prefix string) (paths []string) {
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		if strings.HasPrefix(file.Name(), prefix) {
			paths = append(paths, filepath.Join(dir, file.Name()))
		}
	}
	return paths
}

func removeStarting(dir, prefix string) error {
	for _, path := range pathsStarting(dir, prefix) {
		if err := os.RemoveAll(path); err != nil {
			return list.Problemf(list.Storage, "%s could not be deleted (%v). Delete it yourself.", path, err).Because(err)
		}
	}
	return nil
}

// folderBytes passes over files that cannot be read, as Badger deletes some while they are counted.
func folderBytes(dir string) (total int64) {
	// The separator makes the walk enter a folder that is a link.
	_ = filepath.WalkDir(dir+string(filepath.Separator), func(_ string, file fs.DirEntry, err error) error {
		if err == nil && !file.IsDir() {
			if info, err := file.Info(); err == nil {
				total += allocatedBytes(info)
			}
		}
		return nil
	})
	return total
}
