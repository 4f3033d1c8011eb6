package domain

import (
	"fmt"
	"reflect"
	"testing"
)

func describeChanges(changes []Change) string {
	text := ""
	for _, c := range changes {
		text += fmt.Sprintf("%s%+.6g ", c.Name, c.Difference)
	}
	return text
}

func TestCompareListsTheLargestChangesFirst(t *testing.T) {
	n := networkFor(t, chain(), "")
	before, after := n.Check(moving(300, 300)).Plan.Record(), n.Check(moving(200, 0)).Plan.Record()
	c := Compare(before, after)
	got := []string{describeChanges(c.Flows), describeChanges(c.Costs), describeChanges(c.Stocks), describeChanges(c.Occupations)}
	if want := []string{"BC-300 AB-100 ", "BC-900 AB-200 ", "C-300 B+200 A+100 ", "BC-0.3 AB-0.1 "}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if same := Compare(before, before); len(same.Flows)+len(same.Costs)+len(same.Stocks)+len(same.Occupations) > 0 {
		t.Errorf("a plan differs from itself: %+v", same)
	}
}

func TestCompareSeesThroughALinkNamedTheOtherWay(t *testing.T) {
	c := Compare(&Record{Flows: []Entry{{Name: "L", Value: 500, From: "A", To: "B"}}}, &Record{Flows: []Entry{{Name: "L", Value: -700, From: "B", To: "A"}}})
	if got := describeChanges(c.Flows); got != "L+200 " {
		t.Errorf("got %q", got)
	}
}

func TestTotalsLeaveOutOtherCompanies(t *testing.T) {
	whole := Totals{ByProduct: []Total{{"diesel", 500, 5, 1200, 0, 0}, {Name: "petrol"}},
		ByLink: []Total{{"AB", 300, 3, 600, 0, 0}, {"BC", 200, 2, 600, 0, 0}}, ByOwner: []Total{{"x", 300, 3, 600, 0, 0}, {"y", 200, 2, 600, 0, 0}}}
	part := Totals{ByProduct: []Total{{"diesel", 200, 2, 600, 0, 0}, {Name: "petrol"}}, ByLink: whole.ByLink[1:], ByOwner: whole.ByOwner[1:]}
	for owner, want := range map[string]Totals{"": whole, "y": part} {
		if got := networkFor(t, chain(), owner).Check(moving(300, 200)).Plan.Totals(); !reflect.DeepEqual(got, want) {
			t.Errorf("owner %q: got %v, want %v", owner, got, want)
		}
	}
}
