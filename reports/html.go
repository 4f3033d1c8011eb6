package reports

import (
	"errors"
	"io"
)

// WriteHTML writes the plan as one web page.
func (r *Report) WriteHTML(w io.Writer) error { return errors.New("the page is not built yet") }
