#!/usr/bin/env bash
# Runs tailsplit on Kubernetes, and exits with the job's own status. See docs/clusters.md.
#
#   submit-kubernetes.sh [SPARK-SUBMIT OPTION... --] run SCENARIO... --out URI [OPTION...]
#
#   TAILSPLIT_API_SERVER        the API server's URL; required
#   TAILSPLIT_IMAGE             an image built from the Dockerfile here; required
#   TAILSPLIT_NAMESPACE         default: tailsplit
#   TAILSPLIT_SERVICE_ACCOUNT   default: tailsplit
#   TAILSPLIT_DEPLOY_MODE       cluster (default), or client to be the driver inside a pod
#   TAILSPLIT_ATTEMPTS          how often to submit a driver that is pre-empted; default: 5
#   SPARK_HOME                  as for spark-submit
set -euo pipefail
deploy=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
# shellcheck source-path=SCRIPTDIR
source "$deploy/submit-common.sh"
read_arguments "$@"

[[ -n ${TAILSPLIT_API_SERVER:-} ]] || refuse "set TAILSPLIT_API_SERVER to the API server's URL."
[[ -n ${TAILSPLIT_IMAGE:-} ]] || refuse "set TAILSPLIT_IMAGE to the image that holds tailsplit."

# The log has an exit code for each container, sidecars too. The driver's is the one with the name
# that Spark or the user gave it. A pod template may have named it, so its image also tells.
read_status() {
  awk -v name="$(setting '' spark.kubernetes.driver.podTemplateContainerName spark-kubernetes-driver)" \
    -v image="$(setting '' spark.kubernetes.driver.container.image \
      "$(setting '' spark.kubernetes.container.image "$TAILSPLIT_IMAGE")")" '
    /container name: / { container = $NF }
    /container image: / {
      ours[container] = $NF == image || substr($NF, length($NF) - length(image)) == "/" image
    }
    /exit code: [0-9]+/ { code[container] = $NF }
    END {
      if (!(name in ours)) {
        for (other in ours) {
          containers++
          last = other
          if (ours[other]) { matches++; matched = other }
        }
        name = containers == 1 ? last : matches == 1 ? matched : name
      }
      if (name in code) print code[name]
    }'
}

submit local:///opt/tailsplit/lib/tailsplit-job.jar "k8s://$TAILSPLIT_API_SERVER" \
  "spark.kubernetes.container.image=$TAILSPLIT_IMAGE" \
  "spark.kubernetes.namespace=${TAILSPLIT_NAMESPACE:-tailsplit}" \
  "spark.kubernetes.authenticate.driver.serviceAccountName=${TAILSPLIT_SERVICE_ACCOUNT:-tailsplit}" \
  spark.kubernetes.submission.waitAppCompletion=true

# spark-submit succeeds even when the pod was deleted, so silence must not count as success.
if [[ -z $driver_status ]]; then
  echo "${0##*/}: the driver's exit status was not reported." >&2
fi
case $driver_status in
  0 | 2 | 3 | 4 | "$PREEMPTED") exit "$driver_status" ;;
  *) exit 1 ;;
esac
