package main

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/pipeplan/pipeplan/importers"
)

// plant gives one owner's stocks, demands, capacities and tariffs digits that nothing else has. It
// returns the scenario's folder, and the figures by name.
//
// This shows that no figure is sent or reported. It does not show that none can be worked out: a
// border price is often a tariff times the lot, as docs/privacy.md says.
func plant(t *testing.T, owner string) (string, map[string]float64) {
	input, err := importers.ReadScenario([]string{saoPauloTables(t)}, importers.ScenarioOptions{})
	if err != nil {
		t.Fatal(err)
	}
	s, planted := input.Scenario, map[string]float64{}
	mark := func(figure *float64, name string) {
		*figure, _ = strconv.ParseFloat(fmt.Sprintf("%.6f", *figure+0.137731+0.007919*float64(len(planted))), 64)
		planted[name] = *figure
	}
	owns := map[string]bool{}
	for _, base := range s.Bases {
		owns[base.Name] = base.Owner == owner
	}
	for _, link := range input.Network.Links {
		owns[link.Name] = link.Owner == owner
	}
	for i := range s.Balances {
		if row := &s.Balances[i]; owns[row.Base] {
			tank := " of " + row.Product + " at " + row.Base
			mark(&row.OpeningStock, "stock"+tank)
			mark(&row.Demand, "demand"+tank)
			mark(&row.Capacity, "capacity"+tank)
		}
	}
	for i := range s.Tariffs {
		if row := &s.Tariffs[i]; owns[row.Link] {
			mark(&row.Tariff, fmt.Sprint("tariff of ", row.Link, " ", row.Product))
		}
	}
	folder := t.TempDir()
	files, err := tableFiles("", folder, s)
	if err == nil {
		err = writeOutputs(files...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder, planted
}

var decimalInText = regexp.MustCompile(`\d+\.\d+(e[+-]?\d+)?`)

// findPlanted names the figures that stand in data, with either sign: as text, or as doubles of
// either byte order at any offset.
func findPlanted(data []byte, planted map[string]float64) (found []string) {
	seen := map[float64]bool{}
	for _, text := range decimalInText.FindAll(data, -1) {
		x, _ := strconv.ParseFloat(string(text), 64)
		seen[x] = true
	}
	for i := 0; i+8 <= len(data); i++ {
		for _, bits := range [2]uint64{binary.LittleEndian.Uint64(data[i:]), binary.BigEndian.Uint64(data[i:])} {
			if x := math.Abs(math.Float64frombits(bits)); x > 0.1 && x < 1e9 {
				seen[x] = true
			}
		}
	}
	for name, figure := range planted {
		for x := range seen {
			if math.Abs(x-figure) <= 1e-11*figure {
				found = append(found, name)
				break
			}
		}
	}
	return found
}

func unzipped(t *testing.T, archive []byte) (all []byte) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range reader.File {
		part, err := file.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, _ := io.ReadAll(part)
		all = append(all, content...)
	}
	return all
}

func TestCompaniesKeepTheirFigures(t *testing.T) {
	for _, owner := range []string{"carrier", "coast"} {
		t.Run(owner, func(t *testing.T) {
			t.Parallel()
			week, planted := plant(t, owner)
			c := newConsortium(t, week)
			tap := c.relay(0)
			agents := c.agents("-o", "OWNER.xlsx", "--html", "OWNER.html", "--audit", "OWNER.audit")
			c.isCentralOptimum(c.joined(agents), week)

			seen := map[string][]byte{"the traffic": tap.traffic()}
			for i, other := range c.owners {
				if seen[other+".audit"] = c.read(other + ".audit"); other == owner {
					continue
				}
				seen[other+"'s screen"], seen[other+".xlsx"] = []byte(agents[i].said()), unzipped(t, c.read(other+".xlsx"))
				seen[other+".json"], seen[other+".html"] = c.read(other+".json"), c.read(other+".html")
			}
			tables, _ := filepath.Glob(c.path("*/*.csv"))
			for _, table := range tables {
				if filepath.Base(filepath.Dir(table)) != owner {
					seen[table], _ = os.ReadFile(table)
				}
			}
			for where, data := range seen {
				if found := findPlanted(data, planted); found != nil {
					t.Errorf("%s gives away %q", where, found)
				}
			}
			c.auditsHoldAll(seen["the traffic"])
			c.searchFindsALeak(tap, planted)
			if len(findPlanted(unzipped(t, c.read(owner+".xlsx")), planted)) == 0 {
				t.Error("the search finds nothing even in the owner's own report")
			}
		})
	}
}

// searchFindsALeak sends figures through the same tap, in each form.
func (c *consortium) searchFindsALeak(tap *relay, planted map[string]float64) {
	var leak []byte
	for _, figure := range planted {
		switch len(leak) % 3 {
		case 0:
			leak = fmt.Appendf(leak, `"x":%v,`, figure)
		case 1:
			leak = binary.LittleEndian.AppendUint64(leak, math.Float64bits(-figure))
		default:
			leak = binary.BigEndian.AppendUint64(leak, math.Float64bits(figure))
		}
		leak = append(leak, "  "...)
	}
	c.address = c.url[len("nats://"):]
	conn := c.bare("coast")
	if conn.Publish("pipeplan.plan.inland.coast", leak); conn.Flush() != nil || len(findPlanted(tap.traffic(), planted)) != len(planted) {
		c.Errorf("the search finds %d of %d figures that did leak", len(findPlanted(tap.traffic(), planted)), len(planted))
	}
}

// auditsHoldAll checks that the audits list exactly the messages that the tap saw, each with words.
func (c *consortium) auditsHoldAll(traffic []byte) {
	onTheWire := map[string]int{}
	for _, at := range regexp.MustCompile(`PUB (\S+) (?:\S+ )?(\d+)\r\n`).FindAllSubmatchIndex(traffic, -1) {
		size, _ := strconv.Atoi(string(traffic[at[4]:at[5]]))
		onTheWire[string(traffic[at[2]:at[3]])+string(traffic[at[1]:at[1]+size])]++
	}
	for _, owner := range c.owners {
		for text := range bytes.Lines(c.read(owner + ".audit")) {
			var line auditLine
			if err := json.Unmarshal(text, &line); err != nil || line.Says == nil {
				c.Fatalf("%v: %s", err, text)
			}
			onTheWire[line.Subject+string(line.Message)]--
		}
	}
	for message, surplus := range onTheWire {
		if surplus != 0 {
			c.Fatalf("%q was sent %d times more than audited", message, surplus)
		}
	}
}
