// Reads each manifest into the two fields that a Go client has, and prints them.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
)

func main() {
	for _, path := range os.Args[1:] {
		file, err := os.Open(path)
		if err != nil {
			log.Fatal(err)
		}
		var info struct {
			Version string
			Sha256  []byte
		}
		if err := json.NewDecoder(file).Decode(&info); err != nil {
			log.Fatalf("%s: %v", path, err)
		}
		fmt.Printf("%s %x\n", info.Version, info.Sha256)
	}
}
