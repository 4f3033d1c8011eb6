package broker

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// credentialsFormat changes only if an earlier reader would misread the file. Every format stays readable.
const credentialsFormat = 1

// credentials is a credentials file. With a seed, the server sends a challenge and the client signs
// it, so the secret never crosses the wire.
type credentials struct {
	Format   int    `json:"format"`
	Owner    string `json:"owner,omitempty"`
	Seed     string `json:"nkey_seed,omitempty"`
	User     string `json:"user,omitempty"`
	Password string `json:"password,omitempty"`
	Token    string `json:"token,omitempty"`

	key nkeys.KeyPair // of Seed
	jwt string
}

// readCredentials reads a member's credentials in any of their forms. No error quotes the file.
func readCredentials(path, member string, notify func(string)) (*credentials, error) {
	const largest = 1 << 20
	info, err := os.Stat(path)
	if err == nil && (info.IsDir() || info.Size() > largest) {
		return nil, refuse("%s is not a credentials file", path)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, refuse("the credentials %s cannot be read: %v", path, errors.Unwrap(err))
	}
	// Windows editors add a byte-order mark, or save as UTF-16. What does not decode will not parse.
	text, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	c, err := parseCredentials(bytes.TrimSpace(text))
	switch {
	case err != nil:
		return nil, refuse("the credentials %s cannot be used: %v", path, err)
	case c.Owner != "" && c.Owner != member:
		return nil, refuse("the credentials %s are those of %s, and do not let anyone act as %s", path, printable(c.Owner), member)
	case runtime.GOOS != "windows" && info != nil && info.Mode().IsRegular() && info.Mode().Perm()&0o077 != 0:
		notify(fmt.Sprintf("other users can read the credentials %s; `chmod 600` keeps them to you", path))
	}
	return c, nil
}

func parseCredentials(text []byte) (c *credentials, err error) {
	c = &credentials{}
	if !bytes.HasPrefix(text, []byte("{")) {
		if c.key, err = nkeys.ParseDecoratedUserNKey(text); err != nil {
			return nil, errors.New("the file is neither from `pipeplan broker`, nor NATS credentials, nor a user's NKey seed")
		}
		if bytes.Contains(text, []byte("USER JWT")) {
			c.jwt, err = nkeys.ParseDecoratedJWT(text)
		}
		return c, err
	}
	switch err := json.Unmarshal(text, c); {
	case c.Format > credentialsFormat:
		return nil, fmt.Errorf("they are in format %d, from a later pipeplan; this one reads up to format %d", c.Format, credentialsFormat)
	case err != nil || c.Format < 1:
		return nil, errors.New(`the file is damaged: it must be JSON, with "format": 1`)
	case c.Seed != "":
		if c.key, err = nkeys.ParseDecoratedUserNKey([]byte(c.Seed)); err != nil {
			return nil, errors.New("their nkey_seed is damaged")
		}
	case c.User == "" && c.Token == "":
		return nil, errors.New(`they need "nkey_seed", "user" and "password", or "token"`)
	}
	return c, nil
}

func (c *credentials) publicKey() string {
	public, _ := c.key.PublicKey() // of a seed that has been parsed
	return public
}

// login is how a client shows the credentials.
func (c *credentials) login() nats.Option {
	switch {
	case c.jwt != "":
		return nats.UserJWT(func() (string, error) { return c.jwt, nil }, c.key.Sign)
	case c.key != nil:
		return nats.Nkey(c.publicKey(), c.key.Sign)
	case c.Token != "":
		return nats.Token(c.Token)
	}
	return nats.UserInfo(c.User, c.Password)
}

// ensureCredentials makes a member's credentials unless the file is there.
func (o ServerOptions) ensureCredentials(member string) (*credentials, error) {
	path := o.Credentials[member]
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		if err := makeCredentials(path, member); err != nil {
			return nil, fmt.Errorf("cannot write the credentials %s: %w", path, err)
		}
		if o.Made != nil {
			o.Made(member, path)
		}
	}
	c, err := readCredentials(path, member, o.Notify)
	if err == nil && (c.key == nil || c.jwt != "") {
		return nil, refuse("the credentials %s are for another NATS server; move the file away, and new ones are made", path)
	}
	return c, err
}

func makeCredentials(path, member string) error {
	key, err := nkeys.CreateUser()
	if err != nil {
		return err
	}
	seed, err := key.Seed()
	if err != nil {
		return err
	}
	text, err := json.MarshalIndent(credentials{Format: credentialsFormat, Owner: member, Seed: string(seed)}, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".pipeplan-*.tmp") // which only its user can read
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(append(text, '\n'))
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	// A link never replaces what another broker has just made, but not every file system has links.
	if err := os.Link(draft.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return nil
	}
	return os.Rename(draft.Name(), path)
}
