"""Maps without Streamlit: what to draw, the folium layers, and the browser's scripts."""
