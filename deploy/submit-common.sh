# shellcheck shell=bash
# shellcheck disable=SC2034  # the two statuses are read by the scripts that source this
# What submit-yarn.sh and submit-kubernetes.sh share. They source this file.

deploy_mode=${TAILSPLIT_DEPLOY_MODE:-cluster}
attempts=${TAILSPLIT_ATTEMPTS:-5}
spark_options=()
job_arguments=()

# The status of a driver that was told to stop, and has saved its work.
readonly PREEMPTED=75

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

refuse() {
  say "$@"
  exit 2
}

# Splits the command line at "--" into spark_options and job_arguments.
read_arguments() {
  local argument divided=false
  for argument; do
    if [[ $argument == -- ]] && ! $divided; then
      divided=true
      spark_options=(${job_arguments[@]+"${job_arguments[@]}"})
      job_arguments=()
    else
      job_arguments+=("$argument")
    fi
  done
  [[ ${job_arguments[0]:-} == run ]] ||
    refuse "usage: ${0##*/} [SPARK-SUBMIT OPTION... --] run SCENARIO... --out URI [OPTION...]"
  [[ $attempts =~ ^[1-9][0-9]*$ ]] || refuse "TAILSPLIT_ATTEMPTS: '$attempts' is not a count."
  deploy_mode=$(setting --deploy-mode spark.submit.deployMode "$deploy_mode")
  if [[ $deploy_mode == cluster ]]; then
    require_lasting_output
    ship_local_files
  fi
}

# setting FLAG KEY DEFAULT
# Prints what the user gave spark-submit as FLAG, or else as --conf KEY, or else the default. A flag
# beats any --conf, so every flag that a script adds must take its value from here.
setting() {
  local flag=$1 key=$2 by_conf=$3 by_flag='' previous='' option
  for option in ${spark_options[@]+"${spark_options[@]}"}; do
    if [[ $option == --*=* ]]; then
      previous=${option%%=*} option=${option#*=}
    fi
    if [[ -n $flag && $previous == "$flag" ]]; then
      by_flag=$option
    elif [[ ($previous == --conf || $previous == -c) && $option == "$key="* ]]; then
      by_conf=${option#*=}
    fi
    previous=$option
  done
  printf '%s\n' "${by_flag:-$by_conf}"
}

# A plain path would be inside the driver's container, and vanish with it.
require_lasting_output() {
  local uri='^[A-Za-z][A-Za-z0-9+.-]*:/' previous='' argument has_out=false
  for argument in "${job_arguments[@]}"; do
    if [[ $argument == --out=* || $argument == --history=* ]]; then
      previous=${argument%%=*} argument=${argument#*=}
    fi
    if [[ $previous == --out || $previous == --history ]]; then
      [[ $argument =~ $uri ]] ||
        refuse "$previous $argument: give a URI that the cluster can reach, such as hdfs:///risk."
      [[ $previous == --out ]] && has_out=true
    fi
    previous=$argument
  done
  $has_out || refuse "--out URI is needed, or the results vanish with the driver."
}

# Sends the scenarios and tables named on the command line to the driver's working folder.
ship_local_files() {
  local i path option name files='' names=/
  for ((i = 1; i < ${#job_arguments[@]}; i++)); do
    path=${job_arguments[i]#--table=}
    option=${job_arguments[i]%"$path"}
    [[ -f $path ]] || continue
    name=${path##*/}
    [[ $name =~ ^[[:alnum:]_.+=@-]+$ ]] ||
      refuse "$path: Spark cannot ship a file of this name. Rename it, or give a URI."
    [[ $names != */"$name"/* ]] || refuse "two files are named $name. Rename one."
    names+=$name/
    [[ $path == /* ]] || path=$PWD/$path
    files+=,$(file_uri "$path")
    job_arguments[i]=$option$name
  done
  [[ -n $files ]] || return 0
  # spark-submit keeps only the last --files, so the user's own list is extended.
  for ((i = 1; i < ${#spark_options[@]}; i++)); do
    if [[ ${spark_options[i - 1]} == --files || ${spark_options[i]} == --files=* ]]; then
      spark_options[i]+=$files
      return
    fi
  done
  files=$(setting '' spark.yarn.dist.files "$(setting '' spark.files '')")$files
  spark_options+=(--files "${files#,}")
}

file_uri() {
  printf 'file:%s\n' "$1" | sed 's/%/%25/g; s/ /%20/g; s/,/%2C/g; s/#/%23/g'
}

# submit JAR MASTER DEFAULT_SETTING...
# In cluster mode spark-submit does not pass the driver's exit status on, but it does log it. Each
# script's read_status prints it from that log. A driver that was pre-empted is submitted again, and
# resumes. Leaves the last status in driver_status, which is empty if none was logged.
submit() {
  local jar=$1 master=$2 default log attempt
  shift 2
  local command=("${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit" --class io.tailsplit.spark.Main
    --master "$(setting --master spark.master "$master")" --deploy-mode "$deploy_mode")
  # The user's options come later, and so win.
  for default in spark.app.name=tailsplit spark.tailsplit.preemptible=true \
    spark.dynamicAllocation.enabled=false spark.tailsplit.keepDynamicAllocation=true "$@"; do
    command+=(--conf "$default")
  done
  command+=(${spark_options[@]+"${spark_options[@]}"} "$jar" "${job_arguments[@]}")
  command -v "${command[0]}" >/dev/null || refuse "spark-submit is not found. Set SPARK_HOME."
  [[ $deploy_mode == cluster ]] || exec "${command[@]}"
  log=$(mktemp)
  for ((attempt = 1; ; attempt++)); do
    submit_status=0
    "${command[@]}" 2>&1 | tee "$log" >&2 || submit_status=$?
    driver_status=$(read_status <"$log")
    # 143 is SIGTERM before the job could listen for it.
    [[ $driver_status == "$PREEMPTED" || $driver_status == 143 ]] || break
    if ((attempt == attempts)); then
      say "the driver was pre-empted $attempts times. The same command resumes."
      driver_status=$PREEMPTED
      break
    fi
    say "the driver was pre-empted; submitting it again to resume."
  done
  rm -f "$log"
}
