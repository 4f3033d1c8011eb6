package schema

import "github.com/pipeplan/pipeplan/importers/internal/quantity"

// Tables are in an order where each name is declared before it is used.
var Tables = []*Table{Settings, Products, Bases, Pipelines, Piers, Flowrates, Tariffs, Balances, Nominations}

// Kinds are the kinds of base.
var Kinds = []Text{{"refinery", "refinaria"}, {"terminal", "terminal"}, {"marine", "aquaviário"}}

var scaledFromData = Text{"scaled from the data", "calculado a partir dos dados"}

// Settings is the table of settings.
var Settings = bind(&Table{
	Name: Text{"settings", "parâmetros"}, Optional: true,
	Note: Text{"What holds for the whole scenario, one setting a row.", "O que vale para todo o cenário, um parâmetro por linha."},
	Columns: []*Column{
		{Name: Text{"setting", "parâmetro"}, Key: true, Required: true,
			Note: Text{"The setting's name. A unit may follow in brackets.", "O nome do parâmetro. A unidade pode vir entre parênteses."}},
		{Name: Text{"value", "valor"}, Required: true,
			Note: Text{"Its value. A blank keeps the default.", "Seu valor. Em branco, vale o padrão."}},
		{Name: Text{"unit", "unidade"},
			Note: Text{"The value's unit, where the name gives none.", "A unidade do valor, se o nome não a indicar."}},
	},
	Settings: []*Column{
		{Name: Text{"name", "nome"}, Note: Text{"A label for reports.", "Um título para os relatórios."}},
		{Name: Text{"currency", "moeda"}, Note: Text{"The currency's label in reports. Nothing is converted.", "A moeda mostrada nos relatórios. Nada é convertido."}},
		{Name: Text{"horizon_hours", "horizonte"}, Also: []string{"horizon"}, Dimension: quantity.Time, Default: Text{"168", "168"},
			Note: Text{"The length of the period to plan.", "A duração do período a planejar."}},
		{Name: Text{"lot", "lote"}, Dimension: quantity.Volume, Default: Text{"100", "100"},
			Note: Text{"Every movement is a whole number of lots.", "Toda movimentação é um número inteiro de lotes."}},
		{Name: Text{"min_stock_share", "fração mínima"}, Dimension: quantity.Share, Default: Text{"40%", "40%"},
			Note: Text{"The bottom of a tank's band, as a share of its capacity, where its row gives none.", "O piso da faixa de um tanque, como fração da capacidade, se a sua linha não der um."}},
		{Name: Text{"max_stock_share", "fração máxima"}, Dimension: quantity.Share, Default: Text{"60%", "60%"},
			Note: Text{"The top of a tank's band, as a share of its capacity, where its row gives none.", "O teto da faixa de um tanque, como fração da capacidade, se a sua linha não der um."}},
		{Name: Text{"occupation_limit", "limite de ocupação"}, Dimension: quantity.Share, Default: Text{"90%", "90%"},
			Note: Text{"The share of its available hours that a link may pump without a penalty.", "A fração das horas disponíveis que um trecho pode bombear sem penalidade."}},
		{Name: Text{"balance_weight", "peso de balanço"}, Dimension: quantity.Money, Default: scaledFromData,
			Note: Text{"The penalty per squared lot by which a tank ends outside its band.", "A penalidade por lote, ao quadrado, que um tanque termina fora da faixa."}},
		{Name: Text{"occupation_weight", "peso de ocupação"}, Dimension: quantity.Money, Default: scaledFromData,
			Note: Text{"The penalty per 100% of occupation above the limit.", "A penalidade por 100% de ocupação acima do limite."}},
		{Name: Text{"shortage_weight", "peso de falta"}, Dimension: quantity.Money, Default: scaledFromData,
			Note: Text{"The penalty per lot below empty or above full.", "A penalidade por lote abaixo do vazio ou acima do cheio."}},
	},
})

// Products is the table of products.
var Products = bind(&Table{
	Name: Text{"products", "produtos"}, Declares: ProductNames,
	Note: Text{"What is pumped.", "O que é bombeado."},
	Columns: []*Column{
		{Name: Text{"product", "produto"}, Key: true, Required: true, List: ProductNames,
			Note: Text{"The product's name, such as diesel.", "O nome do produto, como diesel."}},
	},
})

// Bases is the table of bases.
var Bases = bind(&Table{
	Name: Text{"bases", "bases"}, Declares: BaseNames,
	Note: Text{"The refineries and terminals.", "As refinarias e os terminais."},
	Columns: []*Column{
		{Name: Text{"base", "base"}, Key: true, Required: true, List: BaseNames, Note: Text{"The base's name.", "O nome da base."}},
		{Name: Text{"kind", "tipo"}, List: KindNames,
			Note: Text{"refinery (refinaria), terminal or marine (aquaviário). It does not change the plan.", "refinaria, terminal ou aquaviário. Não altera o plano."}},
		{Name: Text{"owner", "empresa"}, List: OwnerNames,
			Note: Text{"The company that runs it. Planning across companies needs one for every base.", "A empresa que a opera. Para planejar entre empresas, toda base precisa de uma."}},
		{Name: Text{"latitude", "latitude"}, Dimension: quantity.Angle,
			Note: Text{"For the map. South is negative.", "Para o mapa. Sul é negativo."}},
		{Name: Text{"longitude", "longitude"}, Dimension: quantity.Angle,
			Note: Text{"For the map. West is negative.", "Para o mapa. Oeste é negativo."}},
	},
})

func availability() *Column {
	return &Column{Name: Text{"availability", "disponibilidade"}, Dimension: quantity.Share, Default: Text{"100%", "100%"},
		Note: Text{"The share of the horizon in which it can pump. 0 closes it.", "A fração do horizonte em que pode bombear. 0 fecha o trecho."}}
}

// Pipelines is the table of pipelines.
var Pipelines = bind(&Table{
	Name: Text{"pipelines", "dutos"}, Declares: LinkNames,
	Note: Text{"The pipelines, each between two bases. Parallel pipelines have a row each.", "Os dutos, cada um entre duas bases. Dutos paralelos têm uma linha cada."},
	Columns: []*Column{
		{Name: Text{"pipeline", "duto"}, Key: true, Required: true, List: LinkNames,
			Note: Text{"The pipeline's name, which no pier may have.", "O nome do duto, que nenhum píer pode ter."}},
		{Name: Text{"from", "origem"}, Required: true, List: BaseNames,
			Note: Text{"The base that forward flow leaves.", "A base de onde sai o fluxo normal."}},
		{Name: Text{"to", "destino"}, Required: true, List: BaseNames,
			Note: Text{"The base that forward flow reaches.", "A base aonde chega o fluxo normal."}},
		availability(),
		{Name: Text{"owner", "empresa"}, List: OwnerNames, Default: Text{"the owner of from", "a empresa da origem"},
			Note: Text{"The company that runs it.", "A empresa que o opera."}},
	},
})

// Piers is the table of piers.
var Piers = bind(&Table{
	Name: Text{"piers", "píeres"}, Optional: true, Declares: LinkNames,
	Note: Text{"The piers. Forward is import, and reverse is export.", "Os píeres. O sentido normal é importação, e o reverso, exportação."},
	Columns: []*Column{
		{Name: Text{"pier", "píer"}, Key: true, Required: true, List: LinkNames,
			Note: Text{"The pier's name, which no pipeline may have.", "O nome do píer, que nenhum duto pode ter."}},
		{Name: Text{"base", "base"}, Required: true, List: BaseNames,
			Note: Text{"The base that it serves, whose owner it has.", "A base que ele atende, a cuja empresa pertence."}},
		availability(),
	},
})

func link() *Column {
	return &Column{Name: Text{"link", "trecho"}, Key: true, Required: true, List: LinkNames, Note: Text{"A pipeline or a pier.", "Um duto ou um píer."}}
}

func product() *Column {
	return &Column{Name: Text{"product", "produto"}, Key: true, Required: true, List: ProductNames, Note: Text{"One of the products.", "Um dos produtos."}}
}

// Flowrates is the table of flow rates.
var Flowrates = bind(&Table{
	Name: Text{"flowrates", "vazões"},
	Note: Text{"How fast each link pumps each product. A product with no row cannot use the link.", "A vazão de cada produto em cada trecho. Um produto sem linha não pode usar o trecho."},
	Columns: []*Column{
		link(), product(),
		{Name: Text{"forward_rate", "vazão normal"}, Required: true, Dimension: quantity.Rate,
			Note: Text{"The rate forward. 0 forbids that direction.", "A vazão no sentido normal. 0 proíbe esse sentido."}},
		{Name: Text{"reverse_rate", "vazão reversa"}, Dimension: quantity.Rate, Default: Text{"0", "0"},
			Note: Text{"The rate in reverse. 0 forbids that direction.", "A vazão no sentido reverso. 0 proíbe esse sentido."}},
	},
})

// Tariffs is the table of tariffs.
var Tariffs = bind(&Table{
	Name: Text{"tariffs", "tarifas"},
	Note: Text{"What pumping costs, all in one currency. Every row of flowrates needs a tariff.", "O custo do bombeio, sempre na mesma moeda. Toda linha de vazões precisa de uma tarifa."},
	Columns: []*Column{
		link(),
		{Name: Text{"product", "produto"}, Key: true, List: ProductNames,
			Default: Text{"every product without a row of its own", "todo produto sem linha própria"},
			Note:    Text{"One of the products.", "Um dos produtos."}},
		{Name: Text{"tariff", "tarifa"}, Also: []string{"forward tariff", "tarifa normal"}, Required: true, Dimension: quantity.Tariff,
			Note: Text{"The cost of moving product forward.", "O custo de mover produto no sentido normal."}},
		{Name: Text{"reverse_tariff", "tarifa reversa"}, Dimension: quantity.Tariff, Default: Text{"the tariff", "a tarifa"},
			Note: Text{"The cost of moving product in reverse.", "O custo de mover produto no sentido reverso."}},
	},
})

// Balances is the table of balances.
var Balances = bind(&Table{
	Name: Text{"balances", "balanços"},
	Note: Text{"Each tank's week. A base with no row for a product has no tank for it, and can only pass it on.",
		"A semana de cada tanque. Uma base sem linha para um produto não tem tanque para ele, e só pode repassá-lo."},
	Columns: []*Column{
		{Name: Text{"base", "base"}, Key: true, Required: true, List: BaseNames, Note: Text{"One of the bases.", "Uma das bases."}},
		product(),
		{Name: Text{"production", "produção"}, Dimension: quantity.Volume, Default: Text{"0", "0"},
			Note: Text{"What the base makes over the whole horizon.", "O que a base produz em todo o horizonte."}},
		{Name: Text{"demand", "demanda"}, Dimension: quantity.Volume, Default: Text{"0", "0"},
			Note: Text{"What the base delivers over the whole horizon.", "O que a base entrega em todo o horizonte."}},
		{Name: Text{"opening_stock", "estoque inicial"}, Required: true, Dimension: quantity.Volume,
			Note: Text{"What the tank holds at the start.", "O que há no tanque no início."}},
		{Name: Text{"capacity", "capacidade"}, Required: true, Dimension: quantity.Volume,
			Note: Text{"What the tank holds when full.", "O que cabe no tanque cheio."}},
		{Name: Text{"min_stock", "estoque mínimo"}, Dimension: quantity.Volume, Default: Text{"min_stock_share of the capacity", "a fração mínima da capacidade"},
			Note: Text{"The bottom of the band in which the tank should end.", "O piso da faixa em que o tanque deve terminar."}},
		{Name: Text{"max_stock", "estoque máximo"}, Dimension: quantity.Volume, Default: Text{"max_stock_share of the capacity", "a fração máxima da capacidade"},
			Note: Text{"The top of the band in which the tank should end.", "O teto da faixa em que o tanque deve terminar."}},
	},
})

// Nominations is the table of nominations.
var Nominations = bind(&Table{
	Name: Text{"nominations", "nomeações"}, Optional: true,
	Note: Text{"Movements that are agreed or bounded. Equal bounds fix a movement, which must then be whole lots.",
		"Movimentações acordadas ou limitadas. Limites iguais fixam a movimentação, que então deve ser de lotes inteiros."},
	Columns: []*Column{
		link(), product(),
		{Name: Text{"min_volume", "volume mínimo"}, Dimension: quantity.Volume, Default: Text{"no bound", "sem limite"},
			Note: Text{"The least signed volume. Reverse, or export, is negative.", "O menor volume, com sinal. Reverso, ou exportação, é negativo."}},
		{Name: Text{"max_volume", "volume máximo"}, Dimension: quantity.Volume, Default: Text{"no bound", "sem limite"},
			Note: Text{"The greatest signed volume. Reverse, or export, is negative.", "O maior volume, com sinal. Reverso, ou exportação, é negativo."}},
	},
})
