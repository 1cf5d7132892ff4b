PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check test-oldest test-newest test-wine wheels lock dev portaudio

run: portaudio
	$(PYTHON) tui $(ARGS)

test:
	$(PYTHON) tests $(ARGS)

check: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-oldest test-newest test-wine: dev
	.ci/$@ $(ARGS)

wheels: dev
	$(BIN)/python .ci/wheels.py

lock: dev
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate pyproject.toml -o requirements.lock

dev:
	@$(PYTHON) tui/bootstrap.py dev

# On macOS and Windows the sounddevice package brings PortAudio with it. The app runs without it, silently.
portaudio:
	@$(PYTHON) tui/bootstrap.py
	@$(BIN)/python -c 'import sounddevice' 2>&1 | grep -q 'PortAudio library not found' || exit 0; \
	if command -v apt-get >/dev/null; then install='apt-get update -qq && apt-get install -y -qq libportaudio2'; \
	elif command -v dnf >/dev/null; then install='dnf install -y portaudio'; \
	elif command -v pacman >/dev/null; then install='pacman -S --noconfirm portaudio'; \
	elif command -v zypper >/dev/null; then install='zypper install -y libportaudio2'; \
	elif command -v apk >/dev/null; then install='apk add portaudio'; \
	else echo 'For sound, install PortAudio with your package manager.'; exit 0; fi; \
	if [ "$$(id -u)" = 0 ]; then sh -c "$$install"; else sudo -n sh -c "$$install" 2>/dev/null; fi \
	|| echo "For sound, run: sudo sh -c '$$install'"
