PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test check portaudio lock

run: .venv/installed portaudio
	@$(BIN)/python -m compileall -q tui
	$(BIN)/aavartham $(ARGS)

test: .venv/dev-installed
	$(BIN)/pytest -q

check: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements.lock | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint requirements.lock --editable .
	@touch $@

.venv/dev-installed: pyproject.toml requirements.lock | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev]'
	@touch $@ .venv/installed

# On macOS and Windows the sounddevice package brings PortAudio with it. The app runs without it, silently.
portaudio: .venv/installed
	@$(BIN)/python -c 'import sounddevice' 2>&1 | grep -q 'PortAudio library not found' || exit 0; \
	if command -v apt-get >/dev/null; then install='apt-get update -qq && apt-get install -y -qq libportaudio2'; \
	elif command -v dnf >/dev/null; then install='dnf install -y portaudio'; \
	elif command -v pacman >/dev/null; then install='pacman -S --noconfirm portaudio'; \
	elif command -v zypper >/dev/null; then install='zypper install -y libportaudio2'; \
	elif command -v apk >/dev/null; then install='apk add portaudio'; \
	else echo 'For sound, install PortAudio with your package manager.'; exit 0; fi; \
	if [ "$$(id -u)" = 0 ]; then sh -c "$$install"; else sudo -n sh -c "$$install" 2>/dev/null; fi \
	|| echo "For sound, run: sudo sh -c '$$install'"

lock:
	uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate pyproject.toml -o requirements.lock
