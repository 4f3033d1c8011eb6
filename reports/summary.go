package reports

import (
	"fmt"
	"io"
)

// WriteSummary writes the plan in brief, for a terminal.
func (r *Report) WriteSummary(w io.Writer) error {
	p := r.Result.Plan
	say := newWords(r.Lang, p.Network.Scenario.Settings.Currency)
	_, err := fmt.Fprintf(w, "%s\nTransport cost %s\nPenalties %s\n", r.Result.Status, say.money(p.TransportCost), say.money(p.Objective-p.TransportCost))
	return err
}
