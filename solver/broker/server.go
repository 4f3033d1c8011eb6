package broker

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// DefaultAddress is where a server listens unless told otherwise: on loopback, at NATS's usual port.
const DefaultAddress = "127.0.0.1:4222"

// ServerOptions say how to run an embedded server.
type ServerOptions struct {
	Listen string // HOST:PORT, or a port on loopback; port 0 picks a free one; blank is [DefaultAddress]
	// Credentials gives each member's file. One that is missing is made, readable only by this user.
	Credentials map[string]string
	TLS         TLS
	Made        func(member, path string) // hears of each file made
	Notify      func(sentence string)     // hears of risks and of clients refused, on any goroutine
}

// Server is a running NATS server that admits only its members, each with its [Permissions]. It keeps
// no state but their keys, so it can be started again in the middle of a run.
type Server struct {
	nats   *server.Server
	secure bool
}

// Serve starts a server, and returns once it listens.
func Serve(o ServerOptions) (*Server, error) {
	if o.Notify == nil {
		o.Notify = func(string) {}
	}
	options, err := o.forNATS()
	if err != nil {
		return nil, err
	}
	embedded, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	log := serverLog{notify: o.Notify, fatal: make(chan error, 1)}
	embedded.SetLogger(log, false, false)
	embedded.Start()
	s := &Server{embedded, options.TLSConfig != nil}
	select {
	case err = <-log.fatal:
	default:
		if !embedded.ReadyForConnections(10 * time.Second) {
			err = errors.New("it did not come up")
		}
	}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("the broker cannot start: %w", err)
	}
	if address, _ := embedded.Addr().(*net.TCPAddr); !s.secure && !address.IP.IsLoopback() {
		o.Notify("the broker is open to other machines without TLS, so whoever is on the way can read and alter the messages")
	}
	return s, nil
}

func (o ServerOptions) forNATS() (*server.Options, error) {
	const patience = 10 // seconds for a distant client to log in
	options := &server.Options{NoSigs: true, NoSystemAccount: true, AuthTimeout: patience, TLSTimeout: patience}
	var err error
	if options.Host, options.Port, err = splitAddress(cmp.Or(o.Listen, DefaultAddress)); err != nil {
		return nil, err
	}
	if options.TLSConfig, err = o.TLS.config(); err != nil {
		return nil, err
	}
	members := slices.Sorted(maps.Keys(o.Credentials))
	switch {
	case len(members) == 0:
		return nil, refuse("a broker needs members; with none it would admit anyone")
	case o.TLS.CA != "" && o.TLS.Cert == "":
		return nil, refuse("to check its clients' certificates, the broker needs one of its own")
	}
	if err := checkNames(members); err != nil {
		return nil, err
	}
	options.TLSVerify = o.TLS.CA != ""
	holders := map[string]string{}
	for _, member := range members {
		c, err := o.ensureCredentials(member)
		if err != nil {
			return nil, err
		}
		if other, shared := holders[c.publicKey()]; shared {
			return nil, refuse("%s and %s hold the same key; delete one, and a new one is made", o.Credentials[other], o.Credentials[member])
		}
		holders[c.publicKey()] = member
		publish, subscribe := Permissions(member)
		options.Nkeys = append(options.Nkeys, &server.NkeyUser{Nkey: c.publicKey(), Permissions: &server.Permissions{
			Publish: &server.SubjectPermission{Allow: []string{publish}}, Subscribe: &server.SubjectPermission{Allow: []string{subscribe}}}})
	}
	return options, nil
}

func splitAddress(address string) (host string, port int, err error) {
	host, number := "127.0.0.1", address
	if strings.Contains(address, ":") {
		host, number, _ = net.SplitHostPort(address)
	}
	parsed, err := strconv.ParseUint(number, 10, 16)
	if err != nil {
		return "", 0, refuse("the broker cannot listen on %q; give HOST:PORT, such as %s", address, DefaultAddress)
	}
	return host, cmp.Or(int(parsed), server.RANDOM_PORT), nil
}

// URL is the address that the server listens on, as [Options.URL] takes it.
func (s *Server) URL() string {
	if s.secure {
		return "tls://" + s.nats.Addr().String()
	}
	return "nats://" + s.nats.Addr().String()
}

// Close stops the server.
func (s *Server) Close() {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
}

// serverLog passes on what goes wrong, and drops the chatter.
type serverLog struct {
	notify func(string)
	fatal  chan error
}

func (serverLog) Noticef(string, ...any) {}
func (serverLog) Debugf(string, ...any)  {}
func (serverLog) Tracef(string, ...any)  {}

func (l serverLog) Warnf(format string, args ...any) {
	l.notify(printable(fmt.Sprintf(format, args...)))
}

func (l serverLog) Errorf(format string, args ...any) { l.Warnf(format, args...) }

func (l serverLog) Fatalf(format string, args ...any) {
	select {
	case l.fatal <- fmt.Errorf(format, args...):
	default:
	}
}
