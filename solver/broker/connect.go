package broker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

const retryEvery = 100 * time.Millisecond

// secretInURL is a password or a token before a host.
var secretInURL = regexp.MustCompile(`(^|,|://)[^,/]*@`)

// address is the server's URL, fit to show.
func (o Options) address() string { return secretInURL.ReplaceAllString(o.URL, "$1") }

// connect waits for the server, and subscribes to this member's messages.
func (p *Peers) connect(ctx context.Context) error {
	p.awaitCredentials(ctx)
	options, err := p.clientOptions()
	if err != nil {
		return err
	}
	for first := true; ; first = false {
		if p.conn, err = nats.Connect(p.options.URL, options...); err == nil {
			break
		}
		if refused := p.refusalIn(err); refused != nil {
			return refused
		}
		if first {
			p.options.Notify("waiting for the broker at " + p.options.address())
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("%w, waiting for the broker at %s (%v)", context.Cause(ctx), p.options.address(), err)
		case <-time.After(retryEvery):
		}
	}
	p.online = true
	if _, err = p.conn.ChanSubscribe(subject(token(p.options.Run), token(p.self().name), "*"), p.inbox); err != nil {
		p.conn.Close()
	}
	return err
}

// awaitCredentials gives a server that is being started on this machine a moment to make the file.
func (p *Peers) awaitCredentials(ctx context.Context) {
	const patience = 10 * time.Second
	path := p.options.Credentials
	for waited := time.Duration(0); path != "" && waited < patience && ctx.Err() == nil; waited += retryEvery {
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return
		}
		if waited == 0 {
			p.options.Notify(fmt.Sprintf("waiting for the broker to make the credentials %s, for up to %v", path, patience))
		}
		time.Sleep(retryEvery)
	}
}

func (p *Peers) clientOptions() ([]nats.Option, error) {
	o := p.options
	changed := func(*nats.Conn) { p.post(lineChanged) }
	options := []nats.Option{
		nats.Name("pipeplan " + token(p.self().name)), nats.NoEcho(), nats.Timeout(5 * time.Second),
		nats.MaxReconnects(-1), nats.ReconnectWait(retryEvery), nats.ReconnectJitter(retryEvery, retryEvery),
		nats.ReconnectBufSize(-1), // frames are kept here until acknowledged
		// A dead line is noticed before the peers' silence would be blamed on them.
		nats.PingInterval(max(o.PeerTimeout/4, time.Second)), nats.MaxPingsOutstanding(2), nats.FlusherTimeout(o.PeerTimeout),
		nats.ReconnectHandler(changed), nats.ClosedHandler(changed),
		nats.DisconnectErrHandler(func(conn *nats.Conn, _ error) { changed(conn) }),
		nats.ErrorHandler(func(conn *nats.Conn, _ *nats.Subscription, err error) {
			if errors.Is(err, nats.ErrPermissionViolation) {
				p.denied.CompareAndSwap(nil, &err)
				changed(conn)
			}
		}),
	}
	if o.Credentials != "" {
		c, err := readCredentials(o.Credentials, p.self().name, o.Notify)
		if err != nil {
			return nil, err
		}
		options = append(options, c.login())
	}
	config, err := o.TLS.config()
	if config != nil {
		options = append(options, nats.Secure(config))
	}
	return options, err
}

// refusalIn explains a failure to connect. It is nil where the server may simply not be up yet.
func (p *Peers) refusalIn(err error) error {
	o, text := p.options, strings.ToLower(err.Error())
	_, badURL := errors.AsType[*url.Error](err)
	_, badAddress := errors.AsType[*net.AddrError](err)
	_, onTheWay := errors.AsType[net.Error](err)
	switch {
	case badURL, badAddress:
		return refuse("%q is not a broker's address; write it as nats://HOST:PORT", o.address())
	case strings.Contains(text, nats.AUTHORIZATION_ERR) && o.Credentials == "":
		return refuse("the broker at %s wants credentials, and was given none that it accepts (%v)", o.address(), err)
	case strings.Contains(text, nats.AUTHORIZATION_ERR), strings.Contains(text, "authentication expired"), strings.Contains(text, "authentication revoked"):
		return refuse("the broker at %s refused the credentials %s (%v); they must be those that this broker holds for %s", o.address(), o.Credentials, err, p.self().name)
	case errors.Is(err, nats.ErrNkeysNotSupported):
		return refuse("the broker at %s does not take credentials like %s (%v)", o.address(), o.Credentials, err)
	case errors.Is(err, nats.ErrSecureConnWanted), strings.Contains(text, "tls: "), strings.Contains(text, "x509: "):
		return refuse("no TLS connection to the broker at %s: %v", o.address(), err)
	case onTheWay, errors.Is(err, nats.ErrNoServers), errors.Is(err, io.EOF), errors.Is(err, nats.ErrTLS), strings.Contains(text, "authentication timeout"):
		return nil
	}
	return refuse("cannot use %s as a broker: %s", o.address(), printable(err.Error()))
}

// checkLine brings the process up to date with the state of its connection.
func (p *Peers) checkLine() {
	o := p.options
	if denied := p.denied.Load(); denied != nil {
		publish, subscribe := Permissions(p.self().name)
		p.fail(refuse("the broker does not let these credentials act as %s (%v); they must be allowed to publish to %s and subscribe to %s",
			p.self().name, *denied, publish, subscribe))
		return
	}
	if p.conn.IsClosed() {
		p.fail(fmt.Errorf("the broker at %s closed the connection: %v", o.address(), p.conn.LastError()))
		return
	}
	online, reconnects := p.conn.IsConnected(), p.conn.Stats().Reconnects
	switch {
	case p.online && !online:
		o.Notify("lost the broker at " + o.address() + "; waiting for it to come back")
	case online && (!p.online || reconnects != p.reconnects):
		o.Notify("the broker is back")
		p.reconnects, p.offline = reconnects, 0
		p.resume()
	}
	p.online = online
}

// resume makes up for what was lost while the server was away.
func (p *Peers) resume() {
	p.greet(p.self())
	for _, m := range p.others {
		m.silence = 0
		if p.phase == running {
			p.signal(m, resend)
			p.signal(m, beat)
		} else if p.phase == meeting {
			p.greet(m)
		}
	}
}

// publish sends a message, or drops it while there is no server: that is one more way to be lost.
func (p *Peers) publish(m *member, sent Sent) {
	if !p.online || p.auditFailure != nil {
		return
	}
	if sent.To, sent.Subject = m.name, m.subject; p.options.Audit != nil {
		if p.auditFailure = p.options.Audit(sent); p.auditFailure != nil {
			p.fail(p.auditFailure)
			return
		}
	}
	m.written = true
	if sent.Round == 0 {
		p.traffic.Upkeep++
	}
	var err error
	if m == p.self() {
		// With a reply subject, the server says so if nobody listens.
		err = p.conn.PublishRequest(m.subject, m.subject, sent.Message)
	} else {
		err = p.conn.Publish(m.subject, sent.Message)
	}
	if errors.Is(err, nats.ErrMaxPayload) {
		p.fail(fmt.Errorf("the broker takes messages of at most %d bytes, and one has %d", p.conn.MaxPayload(), len(sent.Message)))
	}
}
