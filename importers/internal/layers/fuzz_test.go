package layers

import (
	"testing"

	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// FuzzTable puts any bytes in the place of one table of a valid input, so that they meet every step:
// the CSV reader, the header, the numbers, the layers, the rules and the warnings.
func FuzzTable(f *testing.F) {
	valid := []string{"setting,value\nlot (mil m³),1\nhorizonte,7 dias\n", "product\nd\nTotal\n", "base,tipo,owner\nA,refinaria,x\nB,,y\n",
		"Week 51\n\nduto;origem;destino;disponibilidade (%)\nP;A;B;95,5\n", "pier\tbase\nQ\tB\n", "link,product,Vazão,\n,,normal,reversa\nP,d,5,6\n",
		"link,tariff [R$/bbl]\nP,R$ 1\n", "base,product,demand,opening_stock,capacity\n,,L,-,m³\nA,d,1 000,2,3\nTotal,,1,2,3\n", "link,product,min_volume\nP,d,0\n"}
	for i, text := range valid {
		f.Add(uint8(i), []byte(text))
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		r, in, replaced := newReader(Options{}), &input{}, int(which)%len(valid)
		for i, table := range schema.Tables {
			content := []byte(valid[i])
			if i == replaced {
				content = data
			}
			cells, err := readCSV(content, table)
			if err != nil {
				return
			}
			in.sheets = append(in.sheets, &sheet{place: r.newPlace(table.Name[0], ""), grid: cells, input: in, table: table})
		}
		result, err := r.read([]*input{in})
		if err != nil {
			if string(data) == valid[replaced] || len(r.errors) == 0 {
				t.Fatal(err)
			}
			return
		}
		if _, err := result.Network.Scenario.Network(); err != nil {
			t.Fatalf("an invalid scenario was accepted: %v", err)
		}
		result.Warnings()
	})
}
