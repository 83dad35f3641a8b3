# Builds the proofs in build/coq. Some ship with the package, for `export` and `check --coq`.
OUT := ../../build/coq
SHIPPED := ../../exactld/coq
FILES := $(notdir $(wildcard *.v $(SHIPPED)/*.v))
PACKAGES := coq $(addprefix libcoq-mathcomp-,ssreflect algebra zify algebra-tactics)
vpath %.v $(SHIPPED)

.PHONY: recheck compile installed install

# coqchk checks our compiled files again with the kernel alone. It takes the libraries as installed.
recheck: compile
	cd $(OUT) && coqchk -silent -bytecode-compiler yes -Q . ExactLD \
	    $(addprefix -norec ExactLD.,$(basename $(FILES)))

compile: installed $(addprefix $(OUT)/,$(FILES))
	cd $(OUT) && coq_makefile -Q . ExactLD -o Makefile $(FILES) \
	    -arg '-w -notation-overridden,-ambiguous-paths'
	$(MAKE) --no-print-directory -C $(OUT)

$(OUT)/%.v: %.v
	@mkdir -p $(OUT) && cp $< $@

installed:
	@coqtop -q -batch -rfrom mathcomp ring -rfrom mathcomp zify >/dev/null 2>&1 || { \
	    echo 'This needs Coq 8.16 and MathComp 1.15, with zify and algebra-tactics.'; \
	    echo 'On Debian 12: sudo apt-get install $(PACKAGES)'; \
	    echo 'Elsewhere, install those versions with opam, or use a Debian 12 container.'; \
	    exit 1; } >&2

install:
	apt-get update -q && apt-get install -qy --no-install-recommends $(PACKAGES)
