package atomicfile

import (
	"fmt"
	"os"
)

// overwrite writes in place. Meanwhile backup, which is empty, holds the old contents.
// It is left only by a crash, or if they cannot be put back.
func overwrite(path string, data []byte, backup *os.File) error {
	old, err := os.ReadFile(path)
	if filling := fill(backup, old); err == nil {
		err = filling
	}
	if err == nil {
		if err = rewrite(path, data); err != nil && rewrite(path, old) != nil {
			// The causes are flattened, as a PathError would be cut down to its own.
			return fmt.Errorf("%s, and what it held is in %s", cause(err).Error(), backup.Name())
		}
	}
	_ = os.Remove(backup.Name())
	return err
}

// rewrite truncates only once all is written, so that the old contents keep their room on a full disk.
func rewrite(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Truncate(int64(len(data)))
	}
	return finish(file, err)
}
