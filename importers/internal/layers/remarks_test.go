package layers_test

import (
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

func TestRemarks(t *testing.T) {
	const refinery, city = "Refinery,diesel,9000,0,5000,10000\n", "São Paulo,diesel,0,8000,4000,8000\n"
	runRules(t, []rule{
		{name: "under a total", files: balances(balancesHeader + balancesRows + "Total,diesel,1,1,1,1\n\nValores preliminares\n"), remarks: `"Valores preliminares" in row 6`},
		{name: "under any table", remarks: "Fonte: ANP|Obs.: x|(*) estimated", files: files{"products.csv": "product\ndiesel\nTotal\nFonte: ANP\n",
			"pipelines.csv": smallNetwork["pipelines.csv"] + "Obs.: x\n", "tariffs.csv": smallNetwork["tariffs.csv"] + "(*) estimated\n"}},
		{name: "a section's heading", files: balances(balancesHeader + refinery + "Terminais\n" + city), remarks: `"Terminais" in row 3`},
		{name: "merged across the table", files: files{"pipelines.csv": "pipeline,from,to\nTrunk lines\nMain,Refinery,São Paulo"},
			edit: func(b book) { b.merge("pipelines", "A2", "C2") }, remarks: "Trunk lines"},
		{name: "a row left half done", files: balances(balancesHeader + refinery + "São Paulo\n"), errors: []string{"B3|blank"}},
		{name: "a figure with no names", files: balances(balancesHeader + balancesRows + ",,,500\n"), errors: []string{"A4|blank", "B4|blank"}},
		{name: "a pipeline with no ends", files: files{"pipelines.csv": smallNetwork["pipelines.csv"] + "Spur,,\n"}, errors: []string{"B3|blank", "C3|blank"}},
		renamed("Fonte Nova", "Fonte Nova"),
	})
}

func TestWhatIsIgnoredIsNotLostQuietly(t *testing.T) {
	const nominations = "link,product,min_volume\nMain,diesel,100\n"
	pipelines := func(heading string) files {
		return files{"pipelines.csv": "pipeline,from,to," + heading + "\nMain,Refinery,São Paulo,0.5\n"}
	}
	runRules(t, []rule{
		{files: files{"nomeação.csv": nominations}, errors: []string{"rename it nomeações"}},
		{files: files{"balances.csv": absent, "Balanço.csv": smallNetwork["balances.csv"]}, errors: []string{"rename it balanços"}},
		{files: files{"Planilha1.csv": nominations}, remarks: "has the columns of nominations"},
		{files: files{"Planilha1.csv": nominations}, edit: func(book) {}, remarks: "has the columns of nominations"},
		{files: pipelines("Disponível"), errors: []string{"D1|disponibilidade"}},
		{files: pipelines("unavailability"), errors: []string{"D1|availability"}},
		{files: balances(strings.Replace(balancesHeader, "demand", "Vendas", 1) + balancesRows), remarks: `column demand (demanda), so it is 0 in every row; if it is "Vendas"`,
			want: func(s *domain.Scenario) { s.Balances[1].Demand = 0 }},
		{files: balances(strings.Replace(balancesHeader, "demand", "Demandas", 1) + balancesRows), errors: []string{"rename it demanda or"}},
		{name: "a share a little over 100%", files: files{"pipelines.csv": "pipeline,from,to,availability\nMain,Refinery,São Paulo,100.5%\n"},
			errors: []string{`which is 100% (the cell holds "100.5%")`}},
	})
	in, err := importers.ReadScenario([]string{smallFolder(t, files{"old.csv": nominations})}, importers.ScenarioOptions{})
	if must(t, err); len(in.Files) != len(smallNetwork) {
		t.Errorf("the files read are %v; one that is ignored is not among them", in.Files)
	}
}

func TestATitleThatIsAColumnsName(t *testing.T) {
	runRules(t, []rule{{files: files{"products.csv": "Produto\n\nproduct\ndiesel\n", "bases.csv": "Base:,São Paulo\n,\nbase,\nRefinery,\nSão Paulo,\n"}}})
}

func TestSheetsSavedUnderTheirWorkbooksName(t *testing.T) {
	saved := func(prefix string) files {
		all := files{}
		for name, text := range smallNetwork {
			all[name], all[prefix+name] = absent, text
		}
		return all
	}
	runRules(t, []rule{{files: saved("week-51-")}, {files: saved("Semana 51 - ")},
		{files: files{"old-nominations.csv": "link,product,min_volume\nMain,diesel,100\n"}, errors: []string{"old-nominations|rename"}}})
}
