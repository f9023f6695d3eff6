# The nightly batch. The Job's pod is itself the Spark driver, so its exit status is tailsplit's.
# Put your own image in both places, and your scenarios in /data/scenarios on the volume.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: tailsplit-data
  namespace: tailsplit
spec:
  # Only the driver mounts it, so ReadWriteOnce will also do.
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 20Gi
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: tailsplit-nightly
  namespace: tailsplit
spec:
  schedule: "0 1 * * *"
  timeZone: Etc/UTC
  concurrencyPolicy: Forbid
  jobTemplate:
    spec:
      backoffLimit: 3
      activeDeadlineSeconds: 21600
      podFailurePolicy:
        rules:
          # A pre-empted driver starts again and resumes, however often that happens.
          - action: Ignore
            onPodConditions:
              - type: DisruptionTarget
                status: "True"
          # The same for a driver that was stopped in any other way, and has saved its work.
          - action: Ignore
            onExitCodes:
              containerName: driver
              operator: In
              values: [75]
          # Bad input, too little precision or a limit not met: the answer would be the same.
          - action: FailJob
            onExitCodes:
              containerName: driver
              operator: In
              values: [2, 3, 4]
      template:
        spec:
          serviceAccountName: tailsplit
          restartPolicy: Never
          terminationGracePeriodSeconds: 120
          securityContext:
            runAsNonRoot: true
            runAsUser: 185
            fsGroup: 185
          containers:
            - name: driver
              image: tailsplit:0.1.0
              # The Job's name is new each night, and the same for each retry.
              command:
                - bash
                - -c
                - |
                  exec /opt/tailsplit/deploy/submit-kubernetes.sh \
                    --conf spark.driver.host="$POD_IP" \
                    --conf spark.kubernetes.driver.pod.name="$POD_NAME" \
                    --conf spark.executor.instances=8 \
                    --conf spark.executor.cores=4 \
                    --conf spark.executor.memory=2g \
                    -- run /data/scenarios/*.yaml \
                    --out "/data/runs/$JOB_NAME" --history /data/history
              env:
                - name: TAILSPLIT_API_SERVER
                  value: https://kubernetes.default.svc
                - name: TAILSPLIT_IMAGE
                  value: tailsplit:0.1.0
                - name: TAILSPLIT_DEPLOY_MODE
                  value: client
                - name: TAILSPLIT_NAMESPACE
                  valueFrom: {fieldRef: {fieldPath: metadata.namespace}}
                - name: POD_NAME
                  valueFrom: {fieldRef: {fieldPath: metadata.name}}
                - name: POD_IP
                  valueFrom: {fieldRef: {fieldPath: status.podIP}}
                - name: JOB_NAME
                  valueFrom: {fieldRef: {fieldPath: "metadata.labels['job-name']"}}
              resources:
                requests: {cpu: "2", memory: 1536Mi}
                limits: {memory: 1536Mi}
              volumeMounts:
                - name: data
                  mountPath: /data
          volumes:
            - name: data
              persistentVolumeClaim:
                claimName: tailsplit-data
