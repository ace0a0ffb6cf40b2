# The defaults search the project's sample, from the project's root.
# Override them with `--configfile mine.yaml` or `--config name=value`.

reference: tests/data/chr20-sample.fa.gz
vcfs:
  - tests/data/chr20-sample.vcf.gz
patterns: tests/data/primers.tsv

# More options of `edsm search`. Only those that give rows can be gathered: not --count or --pretty.
options: -k 1

letters_per_job: 5000000
threads_per_job: 1
# The program, as the machines that run the jobs find it.
edsm: edsm
# Gets hits.tsv, and each job's warnings under logs/.
results: results
