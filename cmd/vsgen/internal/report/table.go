package report

import (
	"strings"
	"unicode/utf8"

	"github.com/vsgen/vsgen/internal/spell"
	"github.com/vsgen/vsgen/model/variants"
)

const (
	pageWidth   = 80
	columnWidth = 24
	gutter      = 3
)

// A Table has a row for each layer and a column for each variant.
type Table struct {
	Variants []string
	Rows     []Row
}

// A Row is one layer.
type Row struct {
	Layer string
	Cells []Cell
}

// A Cell is a compile unit. Its Label is "" where the variant lacks the layer.
type Cell struct{ Label, Files, Roles string }

func (p Package) table() Table {
	view := p.Model.View()
	t := Table{Variants: view.Variants()}
	for _, layer := range view.Layers() {
		row := Row{layer, make([]Cell, len(t.Variants))}
		for i, variant := range t.Variants {
			if s := p.Model.SourceSet(variants.Unit{Variant: variant, Layer: layer}); s != nil {
				row.Cells[i] = Cell{p.label(s.Name()), spell.Count(len(p.filesOf(s.Element)), "file"), strings.Join(view.RolesOf(s.Unit), ", ")}
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// A column is the lines of each of its cells, the heading first.
type column struct {
	cells [][]string
	width int
}

func (c *column) add(texts ...string) {
	var lines []string
	for _, text := range texts {
		lines = append(lines, wrap(text, columnWidth)...)
	}
	for _, line := range lines {
		c.width = max(c.width, utf8.RuneCountInString(line))
	}
	c.cells = append(c.cells, lines)
}

// text writes the table in as many bands of columns as the page needs.
func (t Table) text(b *strings.Builder, style Style) {
	var layers column
	layers.add("layer")
	columns := make([]column, len(t.Variants))
	for i, variant := range t.Variants {
		columns[i].add(variant)
	}
	for _, row := range t.Rows {
		layers.add(row.Layer)
		for i, cell := range row.Cells {
			if cell.Label == "" {
				columns[i].add("-")
			} else {
				columns[i].add(cell.Files, cell.Roles)
			}
		}
	}
	for len(columns) > 0 {
		band, width := []column{layers}, layers.width
		for len(columns) > 0 && width+gutter+columns[0].width <= pageWidth {
			band, width, columns = append(band, columns[0]), width+gutter+columns[0].width, columns[1:]
		}
		b.WriteString("\n")
		for row := range layers.cells {
			writeRow(b, band, row, style)
		}
	}
}

func writeRow(b *strings.Builder, band []column, row int, style Style) {
	for n := 0; ; n++ {
		var line strings.Builder
		for i, c := range band {
			text := ""
			if n < len(c.cells[row]) {
				text = c.cells[row][n]
			}
			padding := strings.Repeat(" ", c.width+gutter-utf8.RuneCountInString(text))
			if row == 0 || i == 0 {
				text = style.bold(text)
			} else if n > 0 {
				text = style.faint(text)
			}
			line.WriteString(text + padding)
		}
		text := strings.TrimRight(line.String(), " ")
		if text == "" {
			return
		}
		b.WriteString(text + "\n")
	}
}

// wrap breaks text into lines of at most width characters, at spaces where it can.
func wrap(text string, width int) []string {
	var lines []string
	runes := []rune(text)
	for len(runes) > width {
		end := width
		for end > 0 && runes[end] != ' ' {
			end--
		}
		if end == 0 {
			lines, runes = append(lines, string(runes[:width])), runes[width:]
		} else {
			lines, runes = append(lines, string(runes[:end])), runes[end+1:]
		}
	}
	return append(lines, string(runes))
}
