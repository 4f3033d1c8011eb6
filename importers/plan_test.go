package importers

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/pipeplan/pipeplan/domain"
)

func coastNetwork(t testing.TB) *domain.Network {
	t.Helper()
	s := &domain.Scenario{Settings: domain.DefaultSettings(), Products: []domain.Product{{Name: "diesel"}},
		Bases:     []domain.Base{{Name: "Cubatão"}, {Name: "Santos"}},
		Pipelines: []domain.Pipeline{{Name: "Line", From: "Cubatão", To: "Santos"}, {Name: "101", From: "Cubatão", To: "Santos"}},
		Piers:     []domain.Pier{{Name: "Pier", Base: "Santos"}},
		Balances:  []domain.Balance{{Base: "Santos", Product: "diesel", Capacity: 1000}}}
	n, err := s.Network()
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// movementsRead is the movements in a file, or its error.
func movementsRead(t *testing.T, path, decimal string) string {
	t.Helper()
	read, err := ReadMovements(path, coastNetwork(t), decimal)
	if err != nil {
		if !errors.Is(err, ErrInput) {
			t.Errorf("%v is not an ErrInput", err)
		}
		return err.Error()
	}
	text := ""
	for _, m := range read.Movements {
		text += fmt.Sprintf("[%s %s %v]", m.Link, m.Product, m.Volume)
	}
	return text + "."
}

func TestReadMovementsFromASheet(t *testing.T) {
	type row = []any
	header := row{"Link", "Product", "From", "To", "Volume (m³)", "Cost"}
	line := func(volume any) row { return row{"Line", "diesel", "Cubatão", "Santos", volume} }
	for _, c := range []struct {
		rows          []row
		decimal, want string
	}{
		{[]row{header}, "", "."},
		{[]row{{"Title"}, {"Total", nil, nil, nil, 5}, header, line(500), {}, {"Total", nil, nil, nil, 500}, {"Agreed on Monday"}}, "", "[Line diesel 500]."},
		{[]row{header, {" line", "DIESEL", "santos", "Cubatao", 500}, {101, "diesel", "Santos", nil, -200}}, "", "[Line diesel -500][101 diesel 200]."},
		{[]row{header, {"Pier", "diesel", "Santos", "(mar)", 300}, {"Line", "diesel", nil, nil, -100}}, "", "[Pier diesel -300][Line diesel -100]."},
		{[]row{{"Volume (mil m³)", "Obs", "Destino", "Origem", "Produto", "Trecho"}, {1.5, "x", "Santos", "(sea)", "diesel", "Pier"}}, "", "[Pier diesel 1500]."},
		{[]row{header, {"Lino", "water", "A", "B", 100}}, "", "[Lino water 100]."},
		{[]row{header, line("1.500,5")}, "", "[Line diesel 1500.5]."},
		{[]row{header, line("1.500")}, "comma", "[Line diesel 1500]."},
		{[]row{header, line("1.500")}, "", `cell E2: the volume "1.500" is text, and could be 1.5 or 1500`},
		{[]row{header, line("lots")}, "", `cell E2: the volume "lots" is not a number`},
		{[]row{header, line(true)}, "", "cell E2: the volume is not a plain number"},
		{[]row{header, line(nil)}, "", "cell E2: the volume is blank"},
		{[]row{header, line(1e13)}, "", "above the limit"},
		{[]row{header, line(100), line(200)}, "", "row 3: diesel on Line is listed twice"},
		{[]row{header, {"Line", "diesel", "Santos", "Santos", 100}}, "", `row 2: Line runs between "Cubatão" and "Santos"`},
		{[]row{header, {nil, "diesel", nil, nil, 100}}, "", "row 2: a movement needs its link"},
		{[]row{append(header[:5:5], "Volume")}, "", "cell F1: a second column"},
		{[]row{append(header[:4:4], "Volume (t)")}, "", "no unit of volume"},
		{[]row{header[:4]}, "", "has no header"},
		{[]row{append(header[:5:5], "Volume (original)"), append(line(100), 500)}, "", "[Line diesel 100]."},
		{[]row{header, line(100), {nil, nil, nil, nil, "=SUM(E2:E2)"}}, "", "[Line diesel 100]."},
		{[]row{header, line(100), {nil, nil, nil, nil, 100}}, "", "row 3: a movement needs its link"},
	} {
		f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "plan.xlsx")
		errs := []error{f.SetSheetName("Sheet1", "Movimentações")}
		for i := range c.rows {
			errs = append(errs, f.SetSheetRow("Movimentações", fmt.Sprint("A", i+1), &c.rows[i]))
			if r := c.rows[i]; len(r) == 5 && strings.HasPrefix(fmt.Sprint(r[4]), "=") {
				errs = append(errs, f.SetCellFormula("Movimentações", fmt.Sprint("E", i+1), r[4].(string)))
			}
		}
		if err := errors.Join(append(errs, f.SaveAs(path))...); err != nil {
			t.Fatal(err)
		}
		if got := movementsRead(t, path, c.decimal); got != c.want && (strings.HasSuffix(c.want, ".") || !strings.Contains(got, c.want)) {
			t.Errorf("%v: got %s, want %s", c.rows, got, c.want)
		}
	}
}

func TestReadMovementsFromADocument(t *testing.T) {
	const flow = `{"format": 1.0, "flows": [{"link": "Line", "product": "diesel", "volume": -500}]}`
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(flow)
	for content, want := range map[string]string{
		flow: "[Line diesel -500].", "\ufeff" + flow: "[Line diesel -500].", utf16: "[Line diesel -500].",
		`{"flows": [{"link": "Pier", "product": "diesel", "volume": -5, "to": "Santos"}]}`:                   "[Pier diesel -5].",
		`{"flows": [{"link": "Line", "product": "diesel", "volume": 5, "from": "Santos", "to": "Cubatão"}]}`: "[Line diesel -5].",
		`{"flows": [{"link": "Line", "product": "diesel"}]}`:                                                 `flow 1: a flow needs`,
		"{\"flows\": [\n{\"volume\": \"5\"}]}":                                                               `line 2: "flows.volume" cannot be this string; write a number`,
		"{\"flows\": [\n\n{},]}":                                                                             "line 3: this is not valid JSON",
		`{"format": 2, "flows": []}`:                                                                         "has format 2",
		`{"owner": "coast", "flows": []}`:                                                                    "only the part of coast",
		`{"assignment": {}}`:                                                                                 "is not a plan document",
		`[]`:                                                                                                 "is not a plan document",
		strings.Repeat("[", 100000):                                                                          "not valid JSON",
	} {
		path := filepath.Join(t.TempDir(), "plan.json")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := movementsRead(t, path, ""); !strings.Contains(got, want) {
			t.Errorf("%.90s: got %s, want %s", content, got, want)
		}
	}
}
