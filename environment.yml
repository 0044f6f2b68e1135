# The packages of pyproject.toml and its workflow extra, for conda. tests/test_installing.py keeps the two in step.
# Snakemake copies this file elsewhere before it uses it, so it can refer to no other file.
name: densitypaths
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - charset-normalizer>=3.3
  - click>=8.1
  - filelock>=3.15
  - jinja2>=3.1
  - joblib>=1.4
  - matplotlib>=3.9
  - narwhals>=2.0
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - psutil>=5.9
  - pyarrow>=16
  - pydantic>=2.9
  - pyyaml>=6
  - requests>=2.32
  - scipy>=1.15
  - seaborn>=0.13.2
  - statsmodels>=0.14.4
  - tenacity>=9
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - urllib3>=2.2
  - xlrd>=2.0.1
  - pip
  - pip:  # pure Python, and taken from the package index so that one channel serves every system
      - fredapi>=0.5.2,<0.6
      - lazy-loader>=0.4
      - snakemake>=9.11,<10
      - snakemake-executor-plugin-slurm>=2.0.3
