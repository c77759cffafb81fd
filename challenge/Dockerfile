# The MiniZinc Challenge entry. From the checkout: docker build -f challenge/Dockerfile -t fzn2amo .
FROM minizinc/mznc2026:latest AS builder
RUN apt-get update -q && DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends g++ python3-dev python3-venv
COPY . /src
RUN /src/challenge/install /opt/fzn2amo /src

FROM minizinc/mznc2026:latest
RUN apt-get update -q && DEBIAN_FRONTEND=noninteractive \
    apt-get install -q -y --no-install-recommends python3 && rm -rf /var/lib/apt/lists
COPY --from=builder /opt/fzn2amo /opt/fzn2amo
COPY --from=builder /root/.minizinc /root/.minizinc
RUN minizinc /minizinc/fd.mpc /minizinc/test.mzn /minizinc/2.dzn | grep -x ==========
