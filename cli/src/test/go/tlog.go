// Judges an audit log with Go's own code for signed notes and RFC 6962 trees.
// Arguments: the verifier key; files with two checkpoints and the proof between them; the log's files in order.
package main

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

func check(err error) {
	if err != nil {
		fmt.Println("refused:", err)
		os.Exit(1)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func open(verifier note.Verifier, file string) tlog.Tree {
	lines := strings.Split(must(note.Open(must(os.ReadFile(file)), note.VerifierList(verifier))).Text, "\n")
	return tlog.Tree{N: must(strconv.ParseInt(lines[1], 10, 64)), Hash: must(tlog.ParseHash(lines[2]))}
}

func rootOf(files []string) tlog.Tree {
	var stored []tlog.Hash
	reader := tlog.HashReaderFunc(func(indexes []int64) (found []tlog.Hash, _ error) {
		for _, index := range indexes {
			found = append(found, stored[index])
		}
		return
	})
	var size int64
	for _, file := range files {
		for _, line := range bytes.Split(bytes.TrimSuffix(must(os.ReadFile(file)), []byte("\n")), []byte("\n")) {
			stored = append(stored, must(tlog.StoredHashes(size, line, reader))...)
			size++
		}
	}
	return tlog.Tree{N: size, Hash: must(tlog.TreeHash(size, reader))}
}

func main() {
	verifier := must(note.NewVerifier(os.Args[1]))
	earlier, later := open(verifier, os.Args[2]), open(verifier, os.Args[3])
	var proof tlog.TreeProof
	for _, hash := range strings.Fields(string(must(os.ReadFile(os.Args[4])))) {
		proof = append(proof, must(tlog.ParseHash(hash)))
	}
	check(tlog.CheckTree(proof, later.N, later.Hash, earlier.N, earlier.Hash))
	if rootOf(os.Args[5:]) != later {
		check(fmt.Errorf("the lines have another root"))
	}
	fmt.Println("accepted:", later.N, "extends", earlier.N)
}
