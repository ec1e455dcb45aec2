// Applies a patch with the decoder that go-selfupdate clients use. It takes bspatch's arguments: OLD NEW PATCH.
package main

import (
	"log"
	"os"

	"github.com/kr/binarydist"
)

func main() {
	old, err := os.Open(os.Args[1])
	check(err)
	result, err := os.Create(os.Args[2])
	check(err)
	patch, err := os.Open(os.Args[3])
	check(err)
	check(binarydist.Patch(old, result, patch))
	check(result.Close())
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
