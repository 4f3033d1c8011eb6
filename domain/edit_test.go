package domain

import (
	"fmt"
	"reflect"
	"testing"
)

func TestCheckListsWhatAnEditBreaks(t *testing.T) {
	s := chain()
	s.Pipelines = append(s.Pipelines, Pipeline{Name: "AC", From: "A", To: "C", Availability: new(0.0)})
	s.Flowrates = append(s.Flowrates, Flowrate{"AC", "diesel", 100, 0}, Flowrate{"AB", "petrol", 100, 0})
	s.Tariffs = append(s.Tariffs, Tariff{Link: "AC"})
	s.Nominations = []Nomination{{"BC", "diesel", new(100.0), new(500.0)}}
	n := networkFor(t, s, "")
	with := func(link, product string, volume float64) []Movement {
		return append(moving(300, 300), Movement{Link: link, Product: product, Volume: volume})
	}
	for _, c := range []struct {
		movements []Movement
		want      []string
	}{
		{moving(300, 300), nil},
		{moving(1000, 500), nil},
		{with("XY", "diesel", 0), nil},
		{moving(350, 300), []string{"not_whole_lots AB 300 400"}},
		{moving(-100, 300), []string{"wrong_direction AB 0 0"}},
		{moving(-20, 300), []string{"not_whole_lots AB -100 0", "wrong_direction AB 0 0"}},
		{moving(1100, 300), []string{"overbooked AB 0 10"}},
		{moving(1020, 300), []string{"not_whole_lots AB 1000 1100", "overbooked AB 0 10"}},
		{moving(300, 600), []string{"nomination BC 100 500"}},
		{moving(300, 0)[:1], []string{"nomination BC 100 500"}},
		{with("AB", "petrol", 800), []string{"overbooked AB 0 10"}},
		{with("AC", "diesel", 100), []string{"link_closed AC 0 0"}},
		{with("BC", "petrol", 100), []string{"not_carried BC 0 0"}},
		{with("XY", "diesel", 100), []string{"unknown_link XY 0 0"}},
		{with("AB", "water", 100), []string{"unknown_product AB 0 0"}},
	} {
		var got []string
		for _, b := range n.Check(c.movements).Breaches {
			got = append(got, fmt.Sprint(b.Rule, " ", b.Link, " ", b.Low, b.High))
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.movements, got, c.want)
		}
	}
}

func TestCheckCountsAVolumeAsWritten(t *testing.T) {
	p := networkFor(t, chain(), "").Check(moving(325, 325)).Plan
	got := []float64{p.TransportCost, p.Stocks[0].Closing, p.Stocks[1].Closing, p.Links[0].Hours, p.Links[0].Occupation}
	if want := "[1625 375 425 3.25 0.325]"; fmt.Sprintf("%.9g", got) != want || p.Valid() {
		t.Errorf("got %v, valid %v; want %s, invalid", got, p.Valid(), want)
	}
}
