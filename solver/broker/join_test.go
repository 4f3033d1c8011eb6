package broker

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
)

func TestMembersStartInAnyOrderAndSayWhomTheyAwait(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.server.Close()
	last := begin(t, s.options(2))
	last.says(t, "waiting for the broker at "+s.url)
	os.Remove(s.options(0).Credentials)
	first := begin(t, s.options(0))
	first.says(t, "waiting for the broker to make the credentials")
	s.start()
	last.says(t, "São >")
	converse(t, joined(t, first, begin(t, s.options(1)), last), 5, 10, nil)
}

func TestOneWhoGivesUpWaitingMayComeAgain(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	patient, hasty := begin(t, s.options(0)), s.options(1)
	patient.says(t, "waiting for")
	hasty.JoinTimeout = 2 * time.Second
	if _, err := Join(t.Context(), hasty); err == nil || err.Error() != "gave up after 2s, waiting for plain" {
		t.Fatalf("got %v", err)
	}
	converse(t, joined(t, patient, begin(t, s.options(1)), begin(t, s.options(2))), 5, 10, nil)
}

func TestASecondProcessIsRefusedAndHarmsNobody(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	first, other := begin(t, s.options(0)), begin(t, s.options(1))
	first.says(t, "waiting for plain")
	second := s.options(0)
	second.Terms = map[string]string{"even": "with other terms"}
	begin(t, second).refused(t, "another agent is already connected as a.b *")
	peers := joined(t, first, other, begin(t, s.options(2)))
	begin(t, s.options(1)).refused(t, "another agent is already connected as São >")
	converse(t, peers, 5, 10, nil)
}

func TestOfTwoThatStartAtOnceOneStays(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for i := range 10 {
		options := func(self int) Options {
			o := s.options(self)
			o.Members, o.Run = s.members[:2], fmt.Sprint("run ", i)
			return o
		}
		stays, goes := begin(t, options(0)), begin(t, options(0))
		select {
		case <-stays.done:
			stays, goes = goes, stays
		case <-goes.done:
		}
		goes.refused(t, "already connected")
		converse(t, joined(t, stays, begin(t, options(1))), 2, 10, nil)
	}
}

func TestRunsOfDifferentNamesShareABroker(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	week, outage := s.join(t, 3), s.join(t, 3, func(o *Options) { o.Run = "what. if" })
	converse(t, outage, 5, 10, nil)
	converse(t, week, 5, 10, nil)
}

func TestAMonitorIsNoSecondProcess(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	_, own := Permissions(s.members[0])
	monitor := s.bare(0)
	if _, err := monitor.SubscribeSync(own); err != nil || monitor.Flush() != nil {
		t.Fatal(err)
	}
	converse(t, s.join(t, 2), 2, 10, nil)
}

func TestAllLearnOfDifferentTerms(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	var all []*joining
	for self, lot := range []string{"100", "100", "500"} {
		o := s.options(self)
		o.Terms = map[string]string{"lot": lot, "horizon": "168"}
		all = append(all, begin(t, o))
	}
	all[0].refused(t, `plain has lot "500", and here it is "100"`)
	all[1].refused(t, `plain has lot "500"`)
	all[2].refused(t, `São > has lot "100"`)
}

func TestAMemberUnknownToTheOthersLearnsWhy(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	known, stranger := s.options(0), s.options(2)
	known.Members, known.Terms = s.members[:2], map[string]string{"members": "2"}
	begin(t, known)
	begin(t, stranger).refused(t, `a.b * has members "2"`)
}

func TestAnotherProtocolIsRefused(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	o := s.options(0)
	o.Members = s.members[:2]
	j := begin(t, o)
	j.says(t, "waiting for")
	s.bare(1).Publish(subject("plan", token(s.members[0]), token(s.members[1])), signal{Protocol: protocol + 1, Kind: hello}.encode())
	j.refused(t, `São > has protocol version "2", and here it is "1"`)
}

func TestWrongCredentialsAreRefused(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	others, _ := os.ReadFile(s.options(2).Credentials)
	written := func(text string) string {
		path := filepath.Join(t.TempDir(), "credentials")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for cause, path := range map[string]string{
		"wants credentials":              "",
		"refused the credentials":        newSite(t).options(0).Credentials,
		"are those of plain":             s.options(2).Credentials,
		"does not let these credentials": written(strings.Replace(string(others), "plain", s.members[0], 1)),
		"is not a credentials file":      t.TempDir(),
		"is damaged":                     written(string(others[:30])),
		"nkey_seed is damaged":           written(`{"format": 1, "nkey_seed": "SUAAAA"}`),
		"from a later pipeplan":          written(`{"format": 2, "owner": 7}`),
		"neither from":                   written(""),
	} {
		o := s.options(0)
		o.Credentials = path
		begin(t, o).refused(t, cause)
	}
	o := s.options(0)
	o.Credentials, o.JoinTimeout = filepath.Join(t.TempDir(), "none"), time.Millisecond
	begin(t, o).refused(t, "cannot be read")
}

func TestAMemberReadsOnlyItsOwnAndSendsOnlyAsItself(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	denials := make(chan error, 10)
	conn := s.bare(2, nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { denials <- err }))
	a, b := token(s.members[0]), token(s.members[1])
	for _, forbidden := range []string{subject("plan", a, "*"), subject("plan", a, "plain"), subject("plan", "*", "*"), "pipeplan.>", ">"} {
		conn.SubscribeSync(forbidden)
	}
	conn.Publish(subject("plan", a, b), []byte("as another"))
	conn.Publish(subject("plan", "plain", a), []byte("as another"))
	for range 7 {
		select {
		case err := <-denials:
			if !errors.Is(err, nats.ErrPermissionViolation) {
				t.Error(err)
			}
		case <-time.After(time.Minute):
			t.Fatal("something was allowed")
		}
	}
}

func TestAPasswordInTheAddressIsNeverShown(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, url := range []string{strings.Replace(s.url, "://", "://me:hunter2@", 1), "nats://me:hunter2@127.0.0.1:port"} {
		o := s.options(0)
		o.URL, o.Credentials = url, ""
		j := begin(t, o)
		if j.refused(t, "broker"); strings.Contains(j.err.Error(), "hunter2") {
			t.Error(j.err)
		}
	}
}

// Clusters' permissions hold these, so they must never change.
func TestTokens(t *testing.T) {
	for name, want := range map[string]string{"Coast_1-a": "Coast_1-a", "a.b *>": "a%2Eb%20%2A%3E", "a%2Eb": "a%252Eb", "São": "S%C3%A3o",
		strings.Repeat("a", 121): "~e9615320128cc7a3d6078e9af05603188e5ccbf0d07d8b735d3df5e8e0c1281f"} {
		if got := token(name); got != want {
			t.Errorf("%q is %q, want %q", name, got, want)
		}
	}
}
