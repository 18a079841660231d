FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv
WORKDIR /source
COPY . .
RUN UV_PROJECT_ENVIRONMENT=/opt/kcpilot uv sync --frozen --no-dev --no-editable

FROM python:3.11-slim
RUN useradd --system --uid 10001 --create-home kcpilot && install -d -o kcpilot /backups
COPY --from=build /opt/kcpilot /opt/kcpilot
ENV PATH=/opt/kcpilot/bin:$PATH
USER kcpilot
WORKDIR /home/kcpilot
EXPOSE 8000
CMD ["gunicorn", "kcpilot.wsgi", "--bind", "0.0.0.0:8000"]
