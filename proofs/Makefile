# `make -C proofs` compiles every file in place; `make -C proofs clean` removes the results.
SOURCES := $(wildcard *.v */*.v)

all: $(SOURCES:.v=.vo)

%.vo: %.v
	coqc -q -noglob -Q . Covercert $<

.depend: $(SOURCES)
	coqdep -Q . Covercert $^ > $@

clean:
	rm -f .depend .*.cache *.vo* */*.vo* .*.aux */.*.aux

include .depend
.PHONY: all clean
.DELETE_ON_ERROR:
