# Builds the proofs in build/coq. Plain.v and Decision.v ship with the package, for `export`.
OUT := ../../build/coq
SHIPPED := ../../exactld/equilibria/export
FILES := $(notdir $(wildcard *.v $(SHIPPED)/*.v))
PACKAGES := coq $(addprefix libcoq-mathcomp-,ssreflect algebra zify algebra-tactics)
vpath %.v $(SHIPPED)

.PHONY: recheck compile installed install

# coqchk is a second, smaller checker, which runs no tactics and no plugins.
recheck: compile
	cd $(OUT) && coqchk -silent -bytecode-compiler yes -Q . ExactLD ExactLD.Examples

compile: installed $(addprefix $(OUT)/,$(FILES))
	cd $(OUT) && coq_makefile -Q . ExactLD -arg '-w -notation-overridden,-ambiguous-paths' \
	    -o Makefile $(FILES)
	$(MAKE) --no-print-directory -C $(OUT)

$(OUT)/%.v: %.v
	@mkdir -p $(OUT) && cp $< $@

installed:
	@echo 'From mathcomp Require all_algebra ring zify.' | coqtop -q 2>&1 >/dev/null | true
