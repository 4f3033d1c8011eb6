package broker

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"math/big"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func saved(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCredentialsAreMadeOnceAndKeptPrivate(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	kept, lost := s.options(0).Credentials, s.options(1).Credentials
	before := must(os.ReadFile(kept))
	s.server.Close()
	os.Remove(lost)
	s.start()
	if string(must(os.ReadFile(kept))) != string(before) || len(must(os.ReadDir(filepath.Dir(kept)))) != 3 {
		t.Error("the keys folder has changed in more than the missing file")
	}
	if mode := must(os.Stat(lost)).Mode().Perm(); mode != 0o600 && runtime.GOOS != "windows" {
		t.Errorf("the credentials have mode %v", mode)
	}
	converse(t, s.join(t, 3), 2, 10, nil)
}

// The first format, as users hold it. Its seed is 32 bytes of zero, and secret to nobody.
func TestFormat1StillOpens(t *testing.T) {
	t.Parallel()
	seed := must(must(nkeys.FromRawSeed(nkeys.PrefixByteUser, make([]byte, 32))).Seed())
	path := saved(t, fmt.Appendf(nil, "\ufeff{\r\n  \"format\": 1,\r\n  \"owner\": \"a.b *\",\r\n  \"nkey_seed\": %q\r\n}\r\n", seed))
	s := newSite(t, func(o *ServerOptions) { o.Credentials["a.b *"] = path })
	converse(t, s.join(t, 2), 2, 10, nil)
}

func TestWhatAServerRefuses(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	seed := saved(t, must(must(nkeys.CreateUser()).Seed()))
	for cause, o := range map[string]ServerOptions{
		"needs members":      {Listen: "0"},
		"give HOST:PORT":     {Listen: "127.0.0.1:http", Credentials: s.serving.Credentials},
		"cannot start":       s.serving,
		"hold the same key":  {Listen: "0", Credentials: map[string]string{"a": seed, "b": seed}},
		"are those of plain": {Listen: "0", Credentials: map[string]string{"a": s.options(2).Credentials}},
		"give both":          {Listen: "0", Credentials: s.serving.Credentials, TLS: TLS{Cert: seed}},
	} {
		if _, err := Serve(o); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if host, port, _ := splitAddress("4333"); host != "127.0.0.1" || port != 4333 {
		t.Errorf("a bare port listens on %s:%d", host, port)
	}
}

// selfSigned is a certificate for loopback that is its own authority.
func selfSigned(t *testing.T) TLS {
	public, private, _ := ed25519.GenerateKey(rand.Reader)
	form := &x509.Certificate{SerialNumber: big.NewInt(1), NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		IsCA: true, BasicConstraintsValid: true}
	cert := saved(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, form, form, public, private))}))
	return TLS{Cert: cert, CA: cert, Key: saved(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))}
}

func TestTLS(t *testing.T) {
	t.Parallel()
	files := selfSigned(t)
	refused := func(s *site, files TLS, cause string) {
		t.Helper()
		o := s.options(0)
		o.TLS = files
		begin(t, o).refused(t, cause)
	}
	secure := newSite(t, func(o *ServerOptions) { o.TLS = TLS{Cert: files.Cert, Key: files.Key} })
	converse(t, secure.join(t, 2, func(o *Options) { o.TLS.CA = files.CA }), 3, 10, nil)
	refused(secure, TLS{}, "certificate")
	refused(secure, TLS{CA: selfSigned(t).CA}, "unknown authority")
	refused(newSite(t), TLS{CA: files.CA}, "does not offer it")

	mutual := newSite(t, func(o *ServerOptions) { o.TLS = files })
	converse(t, mutual.join(t, 2, func(o *Options) { o.TLS = files }), 3, 10, nil)
	refused(mutual, TLS{CA: files.CA}, "no TLS connection")
}

// foreign starts a NATS server that Serve did not set up, on loopback.
func foreign(t *testing.T, configuration string) *server.Server {
	t.Helper()
	options, err := server.ProcessConfigFile(saved(t, []byte("listen: \"127.0.0.1:-1\"\n"+configuration)))
	if err != nil {
		t.Fatal(err)
	}
	options.NoSigs = true
	s := must(server.NewServer(options))
	t.Cleanup(s.Shutdown)
	if s.Start(); !s.ReadyForConnections(time.Minute) {
		t.Fatal("the server did not start")
	}
	return s
}

func meetOn(t *testing.T, urls, credentials [2]string) {
	t.Helper()
	var all []*joining
	for self, text := range credentials {
		all = append(all, begin(t, Options{URL: urls[self], Credentials: saved(t, []byte(text)), Members: []string{"a", "b c"}, Self: self, JoinTimeout: time.Minute}))
	}
	converse(t, joined(t, all...), 20, 5000, nil)
}

func TestAnExistingCluster(t *testing.T) {
	t.Parallel()
	key := must(nkeys.CreateUser())
	permissions := func(member string) string {
		publish, subscribe := Permissions(member)
		return fmt.Sprintf("permissions: {publish: %q, subscribe: %q}", publish, subscribe)
	}
	common := fmt.Sprintf("max_payload: 1024\nauthorization {timeout: 30, users: [{user: a, password: secret, %s}, {nkey: %s, %s}]}\n",
		permissions("a"), must(key.PublicKey()), permissions("b c"))
	first := foreign(t, common+`cluster {name: c, listen: "127.0.0.1:-1"}`)
	second := foreign(t, common+fmt.Sprintf(`cluster {name: c, listen: "127.0.0.1:-1", routes: ["nats://%s"]}`, first.ClusterAddr()))
	meetOn(t, [2]string{first.ClientURL(), second.ClientURL()}, [2]string{`{"format": 1, "user": "a", "password": "secret"}`, string(must(key.Seed()))})
}

func TestAServerWithAToken(t *testing.T) {
	t.Parallel()
	url, token := foreign(t, `authorization {timeout: 30, token: "secret"}`).ClientURL(), `{"format": 1, "token": "secret"}`
	meetOn(t, [2]string{url, url}, [2]string{token, token})
}

func TestAServerWithJWTs(t *testing.T) {
	t.Parallel()
	operator, account := must(nkeys.CreateOperator()), must(nkeys.CreateAccount())
	url := foreign(t, fmt.Sprintf("operator: %q\nresolver: MEMORY\nresolver_preload: {%s: %q}",
		must(jwt.NewOperatorClaims(must(operator.PublicKey())).Encode(operator)),
		must(account.PublicKey()), must(jwt.NewAccountClaims(must(account.PublicKey())).Encode(operator)))).ClientURL()
	var files [2]string
	for i, member := range []string{"a", "b c"} {
		user := must(nkeys.CreateUser())
		claims := jwt.NewUserClaims(must(user.PublicKey()))
		publish, subscribe := Permissions(member)
		claims.Pub.Allow.Add(publish)
		claims.Sub.Allow.Add(subscribe)
		files[i] = string(must(jwt.FormatUserConfig(must(claims.Encode(account)), must(user.Seed()))))
	}
	meetOn(t, [2]string{url, url}, files)
}
