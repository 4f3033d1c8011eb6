package broker

import (
	"crypto/sha256"
	"fmt"
	"strings"
)

// subject is where one member writes to another. Its arguments are tokens, or * for any.
func subject(run, to, from string) string { return "pipeplan." + run + "." + to + "." + from }

// token spells any name as one word of a subject. Clusters' permissions hold these, so the rule is for good.
func token(name string) string {
	const longest = 120
	var word strings.Builder
	for _, c := range []byte(name) {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '-' || c == '_' {
			word.WriteByte(c)
		} else {
			fmt.Fprintf(&word, "%%%02X", c)
		}
	}
	if word.Len() > longest {
		return fmt.Sprintf("~%x", sha256.Sum256([]byte(name)))
	}
	return word.String()
}

// Permissions are the subjects that a member must be allowed to publish and subscribe to. With no
// more than these, it reads only what is sent to it, and sends only as itself.
func Permissions(member string) (publish, subscribe string) {
	return subject("*", "*", token(member)), subject("*", token(member), "*")
}
