package main

import (
	"bufio"
	"errors"
	"io"
	"os"
)

// traceFile is an output that can outgrow memory, so it goes straight to its draft.
type traceFile struct {
	path   string // blank if it was not asked for
	staged staged
	file   *os.File
	buffer *bufio.Writer
}

// open gives nil if no trace was asked for.
func (t *traceFile) open() (w io.Writer, err error) {
	switch {
	case t.path == "":
		return nil, nil
	case t.path == standardOutput:
		t.file = os.Stdout
	case isStream(t.path):
		t.file, err = os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		t.staged.target = resolve(t.path)
		if t.file, err = createDraft(t.staged.target); err == nil {
			t.staged.temporary = t.file.Name()
		}
	}
	if err != nil {
		return nil, cannotWrite(t.path, err)
	}
	t.buffer = bufio.NewWriter(t.file)
	return t.buffer, nil
}

func (t *traceFile) finish() error {
	if t.buffer == nil {
		return nil
	}
	err := errors.Join(t.buffer.Flush(), t.close())
	if err == nil {
		err = t.staged.rename()
	}
	if err != nil {
		return cannotWrite(t.path, err)
	}
	return nil
}

func (t *traceFile) close() error {
	file := t.file
	if t.file = nil; file == nil || file == os.Stdout {
		return nil
	}
	return file.Close()
}

func (t *traceFile) discard() {
	_ = t.close() // the draft is about to go
	t.staged.discard()
}
