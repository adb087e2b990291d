// Prints the tokens of each valid file of the standard library.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"runtime"
)

var kinds = map[token.Token]string{
	token.IDENT: "Ident", token.INT: "Int", token.FLOAT: "Float", token.IMAG: "Imaginary",
	token.CHAR: "Char", token.STRING: "String", token.SEMICOLON: "Semicolon",
}

func kindOf(found token.Token) string {
	if kind, ok := kinds[found]; ok {
		return kind
	}
	if token.ADD_ASSIGN <= found && found <= token.AND_NOT_ASSIGN {
		return "Augmented"
	}
	return "`" + found.String() + "`"
}

func printTokens(out *bufio.Writer, path string, source []byte) {
	var tokens scanner.Scanner
	file := token.NewFileSet().AddFile(path, -1, len(source))
	tokens.Init(file, source, nil, 0)
	out.WriteString(path)
	for end := 0; ; {
		place, found, text := tokens.Scan()
		start := file.Offset(place)
		switch {
		case found == token.EOF:
			out.WriteString("\n")
			return
		case text == "\n":
			// Versions of Go put an inserted semicolon at different places. Only its turn counts.
			start = end
		case found == token.STRING && text[0] == '`':
			// Its text has lost any CR.
			end = start + bytes.IndexByte(source[start+1:], '`') + 2
		case text == "":
			end = start + len(found.String())
		default:
			end = start + len(text)
		}
		fmt.Fprintf(out, "\t%s %d %d", kindOf(found), start, end)
	}
}

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	err := filepath.WalkDir(runtime.GOROOT()+"/src/", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".go" {
			return err
		}
		source, err := os.ReadFile(path)
		if _, invalid := parser.ParseFile(token.NewFileSet(), path, source, parser.SkipObjectResolution); invalid == nil {
			printTokens(out, path, source)
		}
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
}
