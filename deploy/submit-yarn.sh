#!/usr/bin/env bash
# Runs tailsplit on YARN, and exits with the job's own status. See docs/clusters.md.
#
#   submit-yarn.sh [SPARK-SUBMIT OPTION... --] run SCENARIO... --out URI [OPTION...]
#
#   SPARK_HOME, HADOOP_CONF_DIR   as for spark-submit
#   TAILSPLIT_JAR                 the job jar; default: that of this archive or checkout
#   TAILSPLIT_DEPLOY_MODE         cluster (default) or client
#   TAILSPLIT_ATTEMPTS            how often to submit a driver that is pre-empted; default: 5
set -euo pipefail
deploy=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck source-path=SCRIPTDIR
source "$deploy/submit-common.sh"
read_arguments "$@"

jar=${TAILSPLIT_JAR:-}
for place in lib spark-job/target spark-job/target/launcher; do
  if [[ -z $jar && -f ${deploy%/*}/$place/tailsplit-job.jar ]]; then
    jar=$(file_uri "${deploy%/*}/$place/tailsplit-job.jar")
  fi
done
[[ -n $jar ]] || refuse "tailsplit-job.jar is not found. Run mvn package, or set TAILSPLIT_JAR."

# The job reports its own status. That of a pre-empted driver is its container's.
read_status() {
  sed -n -e 's/.*User application exited with status \([0-9][0-9]*\).*/\1/p' \
    -e "s/.*AM Container for .* exited with *exitCode: $PREEMPTED\([^0-9].*\)\{0,1\}\$/$PREEMPTED/p" |
    tail -n 1
}

# One attempt: YARN would take a limit that is exceeded for a crash, and run the job again.
submit "$jar" yarn spark.yarn.maxAppAttempts=1 spark.yarn.submit.waitAppCompletion=true
((submit_status != 0)) || exit 0
exit "${driver_status:-$submit_status}"
