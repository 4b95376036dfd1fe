# Makes both extensions' install scripts, and their update scripts to this version, from the
# declarations in api/*.sql. The top-level Makefile includes it, after PGXS.
#
# Once a version is released, its update scripts are copied from $(SQL_OUT) to stand beside the
# earlier ones, and never change again. RELEASED then moves on.
#
# The scripts run as a superuser, perhaps in a schema that others can write to. So maxcov's, which
# any user may ask for, run no query and give no function an SQL body.

# In the order in which their objects depend on each other.
TOPICS = shapes points areas coverage questions scan circles picture pairs trips slips

API = $(top)api/types.sql $(TOPICS:%=$(top)api/%.sql)
API_TOOLS = $(top)api/expand.awk $(top)api/scripts.mk $(top)maxcov.control

# $(call expand,EXTENSION,ARGUMENTS)
expand = mkdir -p $(@D) && awk -f $(top)api/expand.awk -v extension=$(1) -v version=$(EXTVERSION) \
	-v server=$(MAJORVERSION) $(2) >$@.tmp && mv $@.tmp $@

$(SQL_OUT)/%--$(RELEASED)--$(EXTVERSION).sql: $(API) $(API_TOOLS)
	$(call expand,$*,-v update=1 $(API))

$(EXTENSIONS:%=$(SQL_OUT)/%--$(EXTVERSION).sql): $(SQL_OUT)/%--$(EXTVERSION).sql: $(API) $(API_TOOLS)
	$(call expand,$*,$(API))

# The companion is updated from 0.1.0 in one step, so that its check of maxcov's version, in
# types.sql, comes before the released script that would stumble over an old maxcov.
$(SQL_OUT)/maxcov_postgis--0.1.0--$(EXTVERSION).sql: $(API) $(API_TOOLS)
	$(call expand,maxcov_postgis,-v update=1 $(firstword $(API)) \
		$(sort $(wildcard $(top)postgis/maxcov_postgis--*--*.sql)) $(TOPICS:%=$(top)api/%.sql))
