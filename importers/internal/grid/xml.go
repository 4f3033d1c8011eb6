package grid

import (
	"bytes"
	"html"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// tags walks the tags of one of a workbook's XML parts without allocating. A sheet that is formatted
// down to its last row has millions of them, which encoding/xml takes many seconds over.
type tags struct {
	rest       []byte
	name       []byte // without its namespace prefix
	attributes []byte
	opens      bool // <a> or <a/>
	closes     bool // </a> or <a/>
	depth      int
	rooted     bool
	broken     bool
}

// complete reports whether the part had a root element, and every element was closed.
func (t *tags) complete() bool { return t.rooted && t.depth == 0 && !t.broken }

func (t *tags) is(name string) bool { return string(t.name) == name }

// skipPast drops the text up to and including end, and returns what came before it.
func (t *tags) skipPast(end string) []byte {
	before, after, found := bytes.Cut(t.rest, []byte(end))
	t.rest, t.broken = after, t.broken || !found
	return before
}

// next moves to the next tag.
func (t *tags) next() bool {
	for {
		start := bytes.IndexByte(t.rest, '<')
		if start < 0 || start+1 == len(t.rest) {
			return false
		}
		t.rest = t.rest[start+1:]
		switch {
		case t.rest[0] != '!' && t.rest[0] != '?':
			return t.readTag()
		case bytes.HasPrefix(t.rest, []byte("!--")):
			t.skipPast("-->")
		case bytes.HasPrefix(t.rest, []byte("![CDATA[")):
			t.skipPast("]]>")
		default:
			t.skipPast(">")
		}
	}
}

func (t *tags) readTag() bool {
	s, i, start := t.rest, 0, 0
	if t.opens = s[0] != '/'; !t.opens {
		i, start = 1, 1
	}
	for ; i < len(s) && s[i] > ' ' && s[i] != '>' && s[i] != '/'; i++ {
		if s[i] == ':' {
			start = i + 1
		}
	}
	t.name, start = s[start:i], i
	for quote := byte(0); i < len(s) && (s[i] != '>' || quote != 0); i++ {
		if c := s[i]; c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	if i == len(s) {
		t.rest, t.broken = nil, true
		return false
	}
	t.attributes, t.rest, t.rooted = s[start:i], s[i+1:], true
	t.closes = !t.opens || i > 0 && s[i-1] == '/'
	if t.opens {
		t.depth++
	}
	if t.closes {
		t.depth--
	}
	return true
}

// within moves to the next tag inside the element that was opened at the given depth.
func (t *tags) within(depth int) bool { return t.next() && t.depth >= depth }

// attribute returns the value of one of the tag's attributes, undecoded, or nil.
func (t *tags) attribute(name string) []byte {
	for s := t.attributes; ; {
		open := 0
		for open < len(s) && s[open] != '"' && s[open] != '\'' {
			open++
		}
		end := open + 1
		for end < len(s) && s[end] != s[open] {
			end++
		}
		if end >= len(s) {
			return nil
		}
		from, to := 0, open
		for to > 0 && (s[to-1] <= ' ' || s[to-1] == '=') {
			to--
		}
		for from < to && s[from] <= ' ' {
			from++
		}
		if string(s[from:to]) == name {
			return s[open+1 : end]
		}
		s = s[end+1:]
	}
}

func (t *tags) flag(name string) bool {
	value := string(t.attribute(name))
	return value == "1" || value == "true"
}

// appendText appends the text of the element that was just opened.
func (t *tags) appendText(text []byte) []byte {
	for !t.closes {
		end := bytes.IndexByte(t.rest, '<')
		if end < 0 {
			break
		}
		if run := t.rest[:end]; bytes.IndexByte(run, '&') >= 0 {
			text = append(text, html.UnescapeString(string(run))...)
		} else {
			text = append(text, run...)
		}
		t.rest = t.rest[end:]
		if data, found := bytes.CutPrefix(t.rest, []byte("<![CDATA[")); found {
			t.rest = data
			text = append(text, t.skipPast("]]>")...)
		} else if bytes.HasPrefix(t.rest, []byte("<!--")) {
			t.skipPast("-->")
		} else {
			break
		}
	}
	return text
}

// appendRichText appends every run of the string that was just opened, but not its phonetic guide.
func (t *tags) appendRichText(text []byte) []byte {
	if t.closes {
		return text
	}
	phonetic := false
	for depth := t.depth; t.within(depth); {
		if t.is("rPh") {
			phonetic = !t.closes
		} else if t.is("t") && t.opens && !phonetic {
			text = t.appendText(text)
		}
	}
	return text
}

// unescape decodes _x000D_, which is how a workbook writes a character that XML cannot hold.
func unescape(text []byte) []byte {
	const size = len("_x000D_")
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	var plain []byte
	for len(text) > 0 {
		if len(text) >= size && text[0] == '_' && text[1] == 'x' && text[size-1] == '_' {
			if code, err := strconv.ParseUint(string(text[2:size-1]), 16, 16); err == nil && !utf16.IsSurrogate(rune(code)) {
				plain, text = utf8.AppendRune(plain, rune(code)), text[size:]
				continue
			}
		}
		plain, text = append(plain, text[0]), text[1:]
	}
	return plain
}
